import * as tsutils from "ts-api-utils";
import type ts from "typescript";
import type { ListModel, OpaqueModel, Primitive, TypeId, TypeModel } from "../../model/types.js";
import type { Context, Describer } from "./context.js";
import { describeFields } from "./fields.js";
import { isInstalled } from "../compiler/packages.js";
import { isFromPlatform, lineageOf, methodResult, symbolOf, typeArgumentsOf } from "../compiler/symbols.js";

type Row = (context: Context, type: ts.Type, name: string, platformType: ts.Type) => TypeModel | undefined;

const primitive =
  (kind: Primitive): Row =>
  (_context, _type, name) => ({ kind: "primitive", primitive: kind, name });
const opaque =
  (reason: OpaqueModel["reason"]): Row =>
  (_context, _type, name) => ({ kind: "opaque", reason, name });
const builtin =
  (kind: "date" | "bytes"): Row =>
  (_context, _type, name) => ({ kind: "builtin", builtin: kind, name });

const idOrAny = (context: Context, type: ts.Type | undefined): TypeId =>
  context.idOf(type ?? context.checker.getAnyType());

/** The value and key types of a Set or Map, from its `forEach` callback. A subclass may have no type arguments. */
function entryTypes({ checker }: Context, type: ts.Type): ts.Type[] {
  const firstParameter = (symbol: ts.Symbol | undefined): readonly ts.Symbol[] =>
    (symbol && checker.getTypeOfSymbol(symbol).getCallSignatures()[0]?.parameters) ?? [];
  return firstParameter(firstParameter(type.getProperty("forEach"))[0]).map((parameter) =>
    checker.getTypeOfSymbol(parameter),
  );
}

/** Skips `never`: after `Object.assign(book, { tags: [] })` the type is `Tag[] & never[]`, and its items are tags. */
function itemOf(type: ts.Type): ts.Type | undefined {
  const items = [type, ...tsutils.intersectionConstituents(type)].flatMap((part) => part.getNumberIndexType() ?? []);
  return items.find((item) => !tsutils.isIntrinsicNeverType(item)) ?? items[0];
}

const array: Row = (context, type, name) => ({
  kind: "list",
  container: "array",
  name,
  item: idOrAny(context, itemOf(type)),
});

const set: Row = (context, type, name) => ({
  kind: "list",
  container: "set",
  name,
  item: idOrAny(context, entryTypes(context, type)[0]),
});

const map: Row = (context, type, name) => {
  const [value, key] = entryTypes(context, type);
  return { kind: "map", name, key: idOrAny(context, key), value: idOrAny(context, value) };
};

const iterable =
  (container: ListModel["container"]): Row =>
  (context, type, name, platformType) =>
    type === platformType
      ? { kind: "list", container, name, item: idOrAny(context, typeArgumentsOf(context.checker, type)[0]) }
      : undefined;

const ERROR_MEMBERS = ["name", "message", "cause", "stack"];
/** DOMException declares two dozen of these, which say nothing of the error at hand. */
const CONSTANT = /^[A-Z][A-Z_]+$/;

/** An error class of the project is an object like any other. */
const error: Row = (context, type, name) => {
  const isOwn = symbolOf(type)?.declarations?.some(
    (one) => !isInstalled(one.getSourceFile().fileName) && !one.getSourceFile().isDeclarationFile,
  );
  if (isOwn || type.isIntersection()) return undefined;
  const fields = describeFields(context, type, undefined).filter(
    ({ name: member }) => !ERROR_MEMBERS.includes(member) && !CONSTANT.test(member),
  );
  return { kind: "builtin", builtin: "error", name, fields: fields.length > 0 ? fields : undefined };
};

/** `Object` and `JSON` declare only methods, but people use them to mean data of any shape. */
const anything: Row = (_context, type, name, platformType) =>
  type === platformType ? { kind: "dynamic", reason: "any", name } : undefined;

const ROWS: readonly (readonly [names: string, Row])[] = [
  ["Array ReadonlyArray", array],
  [
    "Int8Array Int16Array Int32Array Uint16Array Uint32Array Uint8ClampedArray Float16Array Float32Array Float64Array BigInt64Array BigUint64Array",
    array,
  ],
  ["Set ReadonlySet", set],
  ["Map ReadonlyMap", map],
  ["Date", builtin("date")],
  ["Uint8Array ArrayBuffer SharedArrayBuffer DataView", builtin("bytes")],
  ["String", primitive("string")],
  ["Number", primitive("number")],
  ["Boolean", primitive("boolean")],
  ["BigInt", primitive("bigint")],
  ["Object JSON", anything],
  ["Error", error],
  ["Function", opaque("function")],
  ["Symbol", opaque("symbol")],
  ["WeakMap WeakSet WeakRef RegExp Blob Headers FormData URLSearchParams", opaque("hidden-state")],
  ["Stream ReadableStream WritableStream Request Response", opaque("live-object")],
  ["Iterable IterableIterator IteratorObject Generator ArrayIterator MapIterator SetIterator", iterable("iterable")],
  ["AsyncIterable AsyncIterableIterator AsyncIteratorObject AsyncGenerator", iterable("async-iterable")],
];

const BY_NAME = new Map(ROWS.flatMap(([names, row]) => names.split(" ").map((name) => [name, row] as const)));

const DISTINCT_CLASSES = /^(Buffer|(Shared)?ArrayBuffer|DataView|URL|(?!Uint8Array)\w+\d(Clamped)?Array)$/;

/** See `BaseModel.platformClass`. */
export function platformClassOf({ checker, program }: Context, type: ts.Type): string | undefined {
  return lineageOf(checker, type)
    .map(symbolOf)
    .find((symbol) => symbol && DISTINCT_CLASSES.test(symbol.name) && isFromPlatform(program, symbol))?.name;
}

/** Types of the language and the platform, and those that extend them. */
export const describePlatformType: Describer = (context, type, name) => {
  for (const ancestor of lineageOf(context.checker, type)) {
    const symbol = symbolOf(ancestor);
    const row = symbol && BY_NAME.get(symbol.name);
    const model = row && isFromPlatform(context.program, symbol) ? row(context, type, name, ancestor) : undefined;
    if (model) return { ...model, platformClass: platformClassOf(context, type) };
  }
  return undefined;
};

/** What `for await` gives, if the type can be iterated. */
export function iteratedType(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const method = ["asyncIterator", "iterator"]
    .map((name) => type.getProperties().find(({ escapedName }) => String(escapedName).startsWith(`__@${name}@`)))
    .find((found) => found !== undefined);
  const iterator = method && checker.getTypeOfSymbol(method).getCallSignatures()[0]?.getReturnType();
  const next = iterator && methodResult(checker, iterator, "next");
  const result = next && checker.getAwaitedType(next);
  const yielded =
    result && tsutils.unionConstituents(result).find((one) => symbolOf(one)?.name !== "IteratorReturnResult");
  const value = yielded?.getProperty("value");
  return value && checker.getTypeOfSymbol(value);
}
