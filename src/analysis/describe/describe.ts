import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isLibraryValue } from "../../model/relations.js";
import type { Annotation, Primitive, TypeId, TypeModel } from "../../model/types.js";
import type { CyclePolicy } from "../../shared/options.js";
import type { Context, Describer } from "./context.js";
import { describeEnumMember } from "./enums.js";
import { knownLoopOf } from "./library-types.js";
import { describeObject } from "./objects.js";
import { askLibraries, isOrmInternal } from "../libraries/index.js";
import { describePlatformType, platformClassOf } from "./platform-types.js";
import { isMappedType, methodResult, propertyType, symbolOf, typeArgumentsOf } from "../compiler/symbols.js";
import { textPatternOf } from "./text-patterns.js";
import { typeName } from "./type-names.js";

const PRIMITIVES: readonly (readonly [ts.TypeFlags, Primitive])[] = [
  [ts.TypeFlags.StringLike, "string"],
  [ts.TypeFlags.NumberLike, "number"],
  [ts.TypeFlags.BooleanLike, "boolean"],
  [ts.TypeFlags.BigIntLike, "bigint"],
  [ts.TypeFlags.Null, "null"],
  [ts.TypeFlags.VoidLike | ts.TypeFlags.Never, "undefined"],
];

const describeLiteral: Describer = ({ checker }, type, name) => {
  if (tsutils.isBooleanLiteralType(type)) return { kind: "literal", name, value: tsutils.isTrueLiteralType(type) };
  if (!type.isStringLiteral() && !type.isNumberLiteral()) return undefined;
  return { kind: "literal", name, value: type.value, ...describeEnumMember(checker, type) };
};

const describeUnion: Describer = (context, type, name) =>
  type.isUnion() && !(type.flags & ts.TypeFlags.Boolean)
    ? { kind: "union", name, members: type.types.map((member) => context.idOf(member)) }
    : undefined;

/** A brand, as in `string & { brand: "Email" }`, adds nothing to the value. */
const describePrimitive: Describer = (context, type, name) => {
  for (const part of tsutils.intersectionConstituents(type)) {
    if (part.flags & ts.TypeFlags.ESSymbolLike) return { kind: "opaque", reason: "symbol", name };
    const primitive = PRIMITIVES.find(([flags]) => part.flags & flags)?.[1];
    if (!primitive) continue;
    const pattern = tsutils.isBigIntLiteralType(part) ? digitsOf(part) : textPatternOf(type);
    const xsd = xsdName(context, type);
    return describeLiteral(context, part, name) ?? { kind: "primitive", primitive, name, xsd, pattern };
  }
  return undefined;
};

function digitsOf({ value }: ts.BigIntLiteralType): string {
  return (value.negative ? "-" : "") + value.base10Value;
}

function xsdName({ checker }: Context, type: ts.Type): string | undefined {
  const brand = type.isIntersection() ? propertyType(checker, type, "~xsd")?.getNonNullableType() : undefined;
  return brand?.isStringLiteral() ? brand.value : undefined;
}

const describeDynamic: Describer = (context, type, name) => {
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive))
    return { kind: "dynamic", reason: "any", name };
  const isUnresolved = (one: ts.Type): boolean =>
    (one.flags & ts.TypeFlags.Instantiable & ~ts.TypeFlags.StringLike) !== 0 && !isThisType(one);
  const parameter = [
    ...tsutils.intersectionConstituents(type),
    ...(isMappedType(type) ? (type.aliasTypeArguments?.slice(0, 1) ?? []) : []),
  ].find(isUnresolved);
  if (!parameter) return undefined;
  const constraint = context.checker.getBaseConstraintOfType(type);
  return {
    kind: "dynamic",
    reason: "type-parameter",
    name: typeName(context.checker, parameter),
    constraint: constraint && constraint !== type ? context.idOf(constraint) : undefined,
  };
};

export function isThisType(type: ts.Type): boolean {
  return (
    type.isTypeParameter() && ((symbolOf(type)?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) !== 0
  );
}

const describeTuple: Describer = (context, type, name) => {
  const tuple = tsutils.intersectionConstituents(type).find(tsutils.isTupleTypeReference);
  if (!tuple) return undefined;
  const { elementFlags, minLength } = tuple.target;
  const restAt = elementFlags.findIndex((flags) => flags & ts.ElementFlags.Variable);
  const items = typeArgumentsOf(context.checker, tuple).slice(0, elementFlags.length);
  return {
    kind: "tuple",
    name,
    items: items.map((item) => context.idOf(item)),
    minLength,
    restAt: restAt < 0 ? undefined : restAt,
  };
};

const describeLibraryType: Describer = ({ program }, type, name) => {
  const knownLoop = knownLoopOf(program, type);
  return knownLoop === undefined ? undefined : { kind: "opaque", reason: "live-object", name, knownLoop };
};

const describeCollection: Describer = (context, type, name) => {
  const item = askLibraries((orm) => orm.itemOf?.(context.checker, type));
  return item && { kind: "list", container: "collection", name, item: context.idOf(item) };
};

const describeCallable: Describer = (context, type, name) => {
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0)
    return { kind: "opaque", reason: "function", name };
  if (!propertyType(context.checker, type, "then")?.getCallSignatures().length) return undefined;
  const awaited = context.checker.getAwaitedType(type);
  return awaited === type
    ? undefined
    : { kind: "opaque", reason: "promise", name, awaited: awaited && context.idOf(awaited) };
};

/** Tried in order until one answers. A type that none of them knows is an object. */
const DESCRIBERS: readonly Describer[] = [
  describeUnion,
  describePrimitive,
  describeDynamic,
  describeTuple,
  describeLibraryType,
  describeCollection,
  describeCallable,
  describePlatformType,
];

function describeShape(context: Context, type: ts.Type, name: string): TypeModel {
  for (const describer of DESCRIBERS) {
    const model = describer(context, type, name);
    if (model) return model;
  }
  return describeObject(context, type, name);
}

/**
 * Whether the user wrote a `toJSON`. One from an ORM's base class does not count, nor does `declare toJSON`, which only
 * types the generated one.
 */
export function hasOwnToJSON(type: ts.Type): boolean {
  const method = type.getProperty("toJSON");
  const isOnlyDeclared = (one: ts.Declaration): boolean =>
    ts.isPropertyDeclaration(one) && tsutils.includesModifier(one.modifiers, ts.SyntaxKind.DeclareKeyword);
  return method !== undefined && !isOrmInternal(method) && !method.declarations?.every(isOnlyDeclared);
}

/** Whether `toJSON` is a field or a getter, so that we cannot wrap it as we wrap a method on the prototype. */
export function hasToJSONProperty(type: ts.Type): boolean {
  return (
    hasOwnToJSON(type) &&
    !!type
      .getProperty("toJSON")
      ?.declarations?.some((one) => ts.isPropertyDeclaration(one) || ts.isParameter(one) || ts.isAccessor(one))
  );
}

/** What the type's own `toJSON` returns. Date and Buffer have forms of their own. */
function ownToJSONResult(context: Context, type: ts.Type, name: string): ts.Type | undefined {
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return undefined;
  if (!hasOwnToJSON(type)) return undefined;
  const platform = describePlatformType(context, type, name);
  if (platform?.kind === "builtin" && platform.builtin !== "error") return undefined;
  return methodResult(context.checker, type, "toJSON");
}

export function describeType(context: Context, type: ts.Type): TypeModel {
  const name = typeName(context.checker, type);
  const options = context.annotations.of(type)?.options;
  const annotation: Annotation | undefined = options && {
    cycles: options.get("cycles")?.value as CyclePolicy | undefined,
    wireName: options.get("name")?.value,
    namespace: options.get("namespace")?.value,
  };
  const shape = (): TypeModel => ({ ...describeShape(context, type, name), annotation });

  const codecOption = options?.get("with");
  const codec = codecOption && context.codecs.resolve(codecOption);
  const result = codec?.wireType ?? ownToJSONResult(context, type, name);
  if (!result) return shape();
  const source = context.add(() => {
    const model = shape();
    return model.kind === "object" ? { ...model, unconverted: true } : model;
  }, type);
  // `toJSON() { return this }` is written by its fields; its result is not converted again.
  const isItself = result === type || isThisType(result);
  return {
    kind: "converted",
    name,
    annotation,
    platformClass: platformClassOf(context, type),
    codec: codec?.model,
    source,
    result: isItself ? source : codec ? context.idOf(result) : unconvertedId(context, result),
  };
}

/** As in `JSON.stringify`, what a `toJSON` returns is written by its fields even if it has a `toJSON` of its own. */
function unconvertedId(context: Context, type: ts.Type): TypeId {
  const members = tsutils.unionConstituents(type);
  const name = typeName(context.checker, type);
  if (!members.some((member) => ownToJSONResult(context, member, name))) return context.idOf(type);
  if (members.length > 1)
    return context.add(() => ({ kind: "union", name, members: members.map((one) => unconvertedId(context, one)) }));
  const id = context.idOf(type);
  return context.add(() => {
    const model = context.get(id);
    const source = model.kind === "converted" && !model.codec ? context.get(model.source) : undefined;
    // A library's value, such as an ObjectId, has no useful fields, so its `toJSON` is called after all.
    if (source?.kind !== "object" || isLibraryValue(source)) return model;
    return { ...source, fields: source.fields.map((field) => ({ ...field, isLenient: true })) };
  });
}
