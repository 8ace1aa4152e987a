import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { ClassModel, FieldModel, ObjectModel, TypeModel } from "../../model/types.js";
import { classesIn, classesOf, classWithBases, className } from "../compiler/class-ids.js";
import type { Context } from "./context.js";
import { declaredType } from "../compiler/declarations.js";
import { describeDiscriminator } from "./discriminators.js";
import { describeFields } from "./fields.js";
import { entryIdOf, type IndexSignature, indexSignatureOf, separateSignaturesOf } from "./index-signatures.js";
import { isOrmInternal, ormManaging } from "../libraries/index.js";
import { isInstalled } from "../compiler/packages.js";
import { baseTypesOf, extendsError, isOwnSource, placeOf, symbolOf, typeArgumentsOf } from "../compiler/symbols.js";
import { tagsOf } from "../tags/file-tags.js";
import { forgottenFields } from "./views.js";

/** Classes, interfaces, literals, mapped types and intersections of them. */
export function describeObject(context: Context, type: ts.Type, name: string): TypeModel {
  const { checker, subtypes } = context;
  const symbol = symbolOf(type);
  const declaration = symbol?.declarations?.[0];
  const orm = ormManaging(context.program, type);
  const declared = describeFields(context, type, orm);
  const signature = indexSignatureOf(checker, type);
  const index = signature ?? (orm ? undefined : undeclaredData(context, type, declared));
  const fields = signature ? [...declared, ...forgottenFields(context, type)] : index ? [] : declared;

  // `{}` accepts any value, and so does an ORM's model that declares no attributes.
  const isUntyped = orm
    ? declaration?.getSourceFile().isDeclarationFile
    : !declaration || (ts.isTypeLiteralNode(declaration) && declaration.members.length === 0);
  if (fields.length === 0 && !index && isUntyped && (orm ?? type.getProperties().length === 0))
    return { kind: "dynamic", reason: "any", name };

  const base = type.isIntersection() ? undefined : baseTypesOf(checker, type)[0];
  return {
    kind: "object",
    name,
    fields,
    index: index && entryIdOf(context, index),
    indexKeys: index?.keys,
    signatures: separateSignaturesOf(checker, type)?.map((one) => ({ keys: one.keys, type: context.idOf(one.type) })),
    anonymous: !(symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) && !type.aliasSymbol,
    isLiteral: symbol?.flags === ts.SymbolFlags.ObjectLiteral,
    extendsError: extendsError(context.program, type),
    class: describeClass(context, type),
    orm: orm?.orm,
    base: base && context.idOf(base),
    ...describeInstantiation(context, type),
    subtypes: subtypes.of(type).map((subtype) => context.idOf(subtype)),
    ...describeDiscriminator(context, type, fields),
    place: declaration && placeOf(declaration),
  };
}

/**
 * A library's class that declares only getters and methods keeps its data in undeclared properties. It is written as if
 * it had an index signature of `any`.
 */
function undeclaredData(
  { checker, annotations }: Context,
  type: ts.Type,
  fields: readonly FieldModel[],
): IndexSignature | undefined {
  const file = classesOf(checker, type)[0]?.getSourceFile();
  if (!file || !isInstalled(file.fileName) || annotations.of(type)) return undefined;
  return fields.every(({ excluded }) => excluded === "not-included") ? { type: checker.getAnyType() } : undefined;
}

function describeInstantiation(context: Context, type: ts.Type): Pick<ObjectModel, "typeArguments" | "viewOf"> {
  const given = type.aliasSymbol ? type.aliasTypeArguments : typeArgumentsOf(context.checker, type);
  const [first] = given ?? [];
  if (!given || !first) return {};
  const file = (type.aliasSymbol ?? symbolOf(type))?.declarations?.[0]?.getSourceFile();
  if (file && (isInstalled(file.fileName) || context.program.isSourceFileDefaultLibrary(file))) {
    // Of a library's alias, only the first argument matters, and only if the members come from it, as in `Pick<T, K>`.
    const isView = type.getProperties().some(({ name }) => first.getProperty(name));
    if (type.aliasSymbol) return isView ? { viewOf: context.idOf(first) } : {};
    if (type.getProperties().some(isOrmInternal)) return {};
  }
  // A class or interface also takes `this` as its last argument.
  const count = tsutils.isTypeReference(type) && !type.aliasSymbol ? type.target.typeParameters?.length : given.length;
  return { typeArguments: given.slice(0, count ?? 0).map((argument) => context.idOf(argument)) };
}

function describeClass(context: Context, type: ts.Type): ClassModel | undefined {
  const classes = classesOf(context.checker, type);
  const [own, ...bases] = classes;
  if (!own) return undefined;
  return {
    id: context.idOfClass(own),
    name: className(own),
    bases: bases.map((base) => context.idOfClass(base)),
    abstract: (ts.getCombinedModifierFlags(own) & ts.ModifierFlags.Abstract) !== 0,
    generatedToJSON: classes.some((declaration) => getsToJSON(context, declaration)),
  };
}

/** The config can annotate a package's class, but only the build of that package could give it a `toJSON`. */
function getsToJSON({ program, checker, annotations }: Context, declaration: ts.ClassLikeDeclaration): boolean {
  const file = declaration.getSourceFile();
  if (!isOwnSource(program, file)) return tagsOf(file).types.has(declaration);
  return annotations.of(declaredType(checker, declaration)) !== undefined;
}

/** The classes of those files that are annotated, or extend one that is. */
export function classesWithToJSON(context: Context, files: readonly ts.SourceFile[]): ts.ClassLikeDeclaration[] {
  const { checker, annotations } = context;
  return classesIn(annotations.all.length > 0 ? files : [], "class").filter((declaration) =>
    classWithBases(checker, declaration).some((one) => getsToJSON(context, one)),
  );
}
