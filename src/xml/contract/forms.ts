import { ANY, STRING } from "../../runtime/builtin-types.js";
import type { LiteralType, ObjectType, TupleType, Type } from "../../runtime/descriptors.js";

/** Which kind of data contract stands for a type. Unions and conversions are seen through. */
export type Form =
  | { readonly kind: "primitive"; readonly type: Type; readonly xsd: string }
  | { readonly kind: "enum"; readonly type: Type; readonly literals: readonly LiteralType[] }
  | { readonly kind: "object"; readonly type: ObjectType }
  | { readonly kind: "tuple"; readonly type: TupleType }
  | { readonly kind: "list"; readonly type: Type; readonly item: Type }
  | { readonly kind: "dictionary"; readonly type: Type; readonly key: Type; readonly value: Type }
  /** Each value says what it is, in `i:type`. */
  | { readonly kind: "open"; readonly type: Type; readonly choices: readonly Type[] };

/** The most items that a `System.Tuple` holds without nesting. A longer tuple is written as a list. */
const MAX_TUPLE = 7;

const DEFAULT_XSD: Readonly<Record<string, string | undefined>> = {
  string: "string",
  number: "double",
  boolean: "boolean",
  bigint: "long",
  date: "dateTime",
  bytes: "base64Binary",
};

/** The name of a primitive, from its kind or from the `typeof` of a value. */
export function defaultXsd(kind: string): string | undefined {
  return DEFAULT_XSD[kind];
}

export function leafKindOf(type: Type): string {
  return type.kind === "literal" ? typeof type.value : type.kind;
}

function xsdOf(type: Type): string | undefined {
  return ("xsd" in type ? type.xsd : undefined) ?? defaultXsd(leafKindOf(type));
}

function isNothing({ kind }: Type): boolean {
  return kind === "null" || kind === "undefined";
}

/** The types that a value can be written as. */
function alternativesOf(type: Type, seen: readonly Type[] = []): readonly Type[] {
  if (seen.includes(type)) return [ANY];
  const inner = type.kind === "union" ? type.members : type.kind === "converted" ? [type.result] : undefined;
  return inner?.flatMap((one) => alternativesOf(one, [...seen, type])) ?? [type];
}

export function isNullable(type: Type): boolean {
  return alternativesOf(type).some(isNothing);
}

/** `Order` for `Order | null`. */
export function withoutNull(type: Type): Type {
  const [only, other] = type.kind === "union" ? type.members.filter((member) => !isNothing(member)) : [];
  return only && !other ? only : type;
}

export function formOf(declared: Type): Form {
  const choices = [...new Set(alternativesOf(declared))].filter((one) => !isNothing(one));
  const [type = ANY] = choices;
  const literals = choices.filter((one) => one.kind === "literal");
  if (literals.length > 0 && literals.length === choices.length) {
    const enumName = literals[0]?.enumMember?.enumName;
    const isEnum = literals.every(({ enumMember, value }) =>
      enumName ? enumMember?.enumName === enumName : declared.wireName && typeof value === "string",
    );
    if (isEnum) return { kind: "enum", type, literals };
  }
  const xsd = xsdOf(type);
  if (xsd && choices.every((one) => xsdOf(one) === xsd)) return { kind: "primitive", type, xsd };
  if (choices.length > 1) return { kind: "open", type: declared, choices };

  switch (type.kind) {
    case "list":
      return { kind: "list", type, item: type.item };
    case "tuple":
      if (type.restAt === undefined && type.items.length <= MAX_TUPLE) return { kind: "tuple", type };
      return { kind: "list", type, item: { kind: "union", name: "", members: type.items } };
    case "map":
      return { kind: "dictionary", type, key: type.key, value: type.value };
    case "object":
      if (!type.index || type.fields.length > 0) return { kind: "object", type };
      return { kind: "dictionary", type, key: STRING, value: type.index };
    default:
      return { kind: "open", type, choices: [] };
  }
}

export function isOnlyObjects(form: Form): boolean {
  return form.kind === "open" && form.choices.length > 0 && form.choices.every((one) => formOf(one).kind === "object");
}

export function admitsText(form: Form): boolean {
  if (form.kind !== "open") return form.kind === "primitive" || form.kind === "enum";
  return form.choices.length === 0 || form.choices.some((choice) => leafKindOf(choice) === "string");
}

/** What a `ref=bare` field holds in place of its objects. */
export function bareKeysOf(type: Type, depth = 0): Type {
  if (depth > 4) return type;
  if (type.kind === "list") return { ...type, item: bareKeysOf(type.item, depth + 1) };
  if (type.kind === "map") return { ...type, value: bareKeysOf(type.value, depth + 1) };
  if (type.kind === "union") return { ...type, members: type.members.map((member) => bareKeysOf(member, depth + 1)) };
  const object = type.kind === "converted" ? type.source : type;
  const [key, other] = object.kind === "object" ? object.fields.filter(({ isKey }) => isKey) : [];
  return key && !other ? bareKeysOf(withoutNull(key.type), depth + 1) : type;
}
