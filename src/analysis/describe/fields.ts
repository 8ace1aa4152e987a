import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { FieldModel, TypeId } from "../../model/types.js";
import { isBrand } from "./brands.js";
import type { Context } from "./context.js";
import { enumKeyOf } from "./enums.js";
import { allDeclarations, memberName, orderedMembers } from "../compiler/members.js";
import { applyNaming } from "../annotations/naming.js";
import { isOrmInternal, isOrmMethod, memberFactsOf } from "../libraries/index.js";
import type { MemberFacts, Library } from "../libraries/library.js";
import { extendsError, isClassOrInterface, isFromPlatform, lineageOf, ownerOf, placeOf } from "../compiler/symbols.js";
import type { Options } from "../tags/options.js";
import { verdictOn } from "./withheld.js";

const NO_OPTIONS: Options = new Map();

/** The data members of an object type, with what tags, config and the ORM say about each. */
export function describeFields(context: Context, owner: ts.Type, orm: Library | undefined): FieldModel[] {
  const { checker } = context;
  const members = orderedMembers(checker, owner);
  const attributes = orm?.attributesOf?.(checker, owner).filter(({ name }) => !owner.getProperty(name)) ?? [];
  const described = [...members, ...attributes]
    // An ORM's own members are bookkeeping, except on its errors, where they are data.
    .filter(
      (member) => (!isOrmInternal(member) || extendsError(context.program, owner)) && isData(context, member, orm),
    )
    .filter((member) => !isSymbolBrand(checker, owner, member))
    .map((member) => describeField(context, owner, member))
    .sort((first, second) => rankOf(first.field) - rankOf(second.field));

  const isKey = [
    ({ options }: Described) => options.has("key"),
    ({ facts }: Described) => facts.isKey === true,
    ...[orm?.defaultKey, "id", "_id"].map(
      (name) =>
        ({ field }: Described) =>
          field.name === name && (field.excluded ?? "withheld") === "withheld",
    ),
  ].find((test) => described.some(test));
  return described.map((one) => (isKey?.(one) ? { ...one.field, isKey: true } : one.field));
}

/** Every JavaScript object lists integer keys first, so text has to as well if it is to match `toPlain`. */
function rankOf({ wireKey }: FieldModel): number {
  return Math.min(/^(0|[1-9]\d*)$/.test(wireKey) ? Number(wireKey) : Infinity, 2 ** 32 - 1);
}

interface Described {
  readonly field: FieldModel;
  readonly options: Options;
  readonly facts: MemberFacts;
}

/** A brand with a symbol type is no field at all. Other brands stay fields, in case a value really has one. */
function isSymbolBrand(checker: ts.TypeChecker, owner: ts.Type, member: ts.Symbol): boolean {
  return (
    isBrand(checker, owner, member) && tsutils.isTypeFlagSet(checker.getTypeOfSymbol(member), ts.TypeFlags.ESSymbolLike)
  );
}

function isData({ program, checker }: Context, member: ts.Symbol, orm: Library | undefined): boolean {
  if (member.flags & ts.SymbolFlags.Method || member.name === "toJSON") return false;
  if (member.name === "stack" && isFromPlatform(program, member)) return false;
  const type = checker.getTypeOfSymbol(member);
  if (type.flags & ts.TypeFlags.Never) return false;
  if (!tsutils.unionConstituents(type.getNonNullableType()).every((one) => one.getCallSignatures().length > 0))
    return true;
  // `save = () => {…}` is really a method, and so is a function that a library declares. Neither is data.
  const isMethodLike = (declaration: ts.Declaration): boolean =>
    declaration.getSourceFile().isDeclarationFile ||
    !(
      ts.isPropertySignature(declaration) ||
      ts.isParameter(declaration) ||
      (ts.isPropertyDeclaration(declaration) && !declaration.initializer)
    );
  return !orm && !isOrmMethod(type.getNonNullableType()) && !(member.declarations?.some(isMethodLike) ?? true);
}

function describeField(context: Context, owner: ts.Type, member: ts.Symbol): Described {
  const { checker, annotations } = context;
  const name = memberName(member);
  const declarations = allDeclarations(checker, member);
  // `repository.save({ name })` gives `{ name } & User`, and the member's real home is `User`.
  const declaration = declarations.find((one) => !ts.isObjectLiteralExpression(one.parent)) ?? declarations[0];
  const declaredType = checker.getTypeOfSymbol(member);
  const options = annotations.ofField(owner, name, declarations) ?? NO_OPTIONS;
  const facts = memberFactsOf(context.program, owner, declarations, declaredType) ?? {};
  const storage = storageOf(name, member);

  // In `Pick<User, "id">` and in `Dto & User`, `naming` and `opt-in` come from any type that declares the member.
  const holder = declaration && ownerOf(declaration);
  const declarers = declarations.map(ownerOf).filter((one) => isClassOrInterface(one) || ts.isTypeLiteralNode(one));
  const [declarer] = declarers;
  const typeOption = (option: string): string | undefined =>
    annotations.all.length === 0
      ? undefined
      : [owner, ...declarers.map((one) => checker.getTypeAtLocation(one))]
          .flatMap((type) => (type.isIntersection() ? [type] : lineageOf(checker, type)))
          .map((type) => annotations.of(type)?.options.get(option)?.value)
          .find((value) => value !== undefined);

  const isOptIn = typeOption("opt-in") !== undefined;
  const { isInputOnly, ...verdict } = verdictOn(context, {
    owner,
    symbol: member,
    declarations,
    storage,
    options,
    facts,
    isOptIn,
  });
  const isGetterOnly = storage === "getter" && !declarations.some(ts.isSetAccessor);
  const isSetterOnly = storage === "getter" && !declarations.some(ts.isGetAccessor);
  const ref = options.get("ref");
  const isReplaced = facts.isReplaced === true && !ref && !options.has("with") && !isInputOnly;

  const field: FieldModel = {
    name,
    wireKey:
      options.get("name")?.value ??
      facts.wireKey ??
      applyNaming(name.replace(/^#/, storage === "private" ? "" : "#"), typeOption("naming")),
    type: fieldType(
      context,
      isReplaced
        ? checker.getAnyType()
        : facts.loadedIn
          ? (checker.getAwaitedType(declaredType) ?? declaredType)
          : declaredType,
      options,
    ),
    optional: tsutils.isSymbolFlagSet(member, ts.SymbolFlags.Optional),
    isBrand: isBrand(checker, owner, member) || undefined,
    enumKey: enumKeyOf(member),
    storage,
    privateTo: storage === "private" && holder && ts.isClassLike(holder) ? context.idOfClass(holder) : undefined,
    ...verdict,
    included: options.has("include"),
    only:
      isInputOnly || isSetterOnly
        ? "input"
        : options.has("output-only") || isGetterOnly || isReplaced
          ? "output"
          : undefined,
    isKey: false,
    ref: ref && (ref.value === "bare" ? "bare" : "object"),
    acyclic: options.has("acyclic"),
    order: options.has("order") ? Number(options.get("order")?.value) : undefined,
    role: facts.role,
    isHiddenByLibrary: facts.hidden,
    isEager: facts.isEager,
    isLenient: facts.isLenient ?? isOrmInternal(member),
    loadedIn: facts.loadedIn,
    declaredBy: declarer && !ts.isTypeLiteralNode(declarer) ? declarer.name?.text : undefined,
    hasOptions: options.size > 0,
    place: declaration && placeOf(declaration),
  };
  return { field, options, facts };
}

function storageOf(name: string, member: ts.Symbol): FieldModel["storage"] {
  const declarations = member.declarations ?? [];
  if (name !== member.name || declarations.some((one) => ts.isPrivateIdentifier(ts.getNameOfDeclaration(one) ?? one)))
    return "private";
  if (declarations.some(ts.isAutoAccessorPropertyDeclaration)) return "accessor";
  return declarations.length > 0 && declarations.every((one) => ts.isAccessor(one) && ts.isClassLike(one.parent))
    ? "getter"
    : "property";
}

function fieldType(context: Context, type: ts.Type, options: Options): TypeId {
  const source = context.idOf(type);
  const option = options.get("with");
  const codec = option && context.codecs.resolve(option);
  if (!codec) return source;
  return context.add(() => ({
    kind: "converted",
    name: codec.model.name,
    codec: codec.model,
    source,
    result: context.idOf(codec.wireType),
  }));
}
