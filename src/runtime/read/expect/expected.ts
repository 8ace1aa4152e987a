import { remember } from "../../../shared/memo.js";
import { ANY_OBJECT } from "../../builtin-types.js";
import type { ConvertedType, ListType, MapType, ObjectType, TupleType, Type } from "../../descriptors.js";

/** The types whose values have members, or are made from something that can. */
export type Compound = ObjectType | ListType | TupleType | MapType | ConvertedType;

/** A declared type, with its union members sorted into the groups that reading needs. */
export interface Expected {
  readonly type: Type;
  readonly isAny: boolean;
  readonly takesNull: boolean;
  readonly takesUndefined: boolean;
  /** In the order in which they are tried. Literals are in `literals` too. */
  readonly leaves: readonly Type[];
  readonly literals: ReadonlySet<unknown> | undefined;
  readonly compounds: readonly Compound[];
  /** Values with this `typeof` are valid as they are. */
  readonly plain: string | undefined;
}

const LEAF_ORDER = ["literal", "string", "number", "boolean", "bigint", "date", "bytes"];

const ANY_LIST: ListType = { kind: "list", name: "any[]", container: "array", item: { kind: "any", name: "any" } };

const known = /* @__PURE__ */ new WeakMap<Type, Expected>();

export function expect(type: Type): Expected {
  let expected = known.get(type);
  if (!expected) known.set(type, (expected = sort(type)));
  return expected;
}

function sort(type: Type): Expected {
  const members = membersOf(type);
  // A codec is never given null or undefined, so those of its source are written as they are.
  const unconverted = members.flatMap((member) => (member.kind === "converted" ? membersOf(member.source) : member));
  const isAny = members.some(({ kind }) => kind === "any");
  const has = (kind: string): boolean => unconverted.some((member) => member.kind === kind || member.kind === "any");
  const leaves = LEAF_ORDER.flatMap((kind) => members.filter((member) => member.kind === kind));
  const literals = members.flatMap((member) => (member.kind === "literal" ? [member.value] : []));
  const plain = leaves.find((leaf) => ["string", "number", "boolean"].includes(leaf.kind) && !patternOf(leaf))?.kind;
  return {
    type,
    isAny,
    takesNull: has("null"),
    takesUndefined: has("undefined"),
    leaves,
    literals: literals.length > 0 ? new Set(literals) : undefined,
    compounds: isAny ? [ANY_OBJECT, ANY_LIST] : members.filter(isCompound),
    plain: isAny ? "string" : plain === "string" && leaves.some(({ kind }) => kind === "date") ? undefined : plain,
  };
}

export function membersOf(type: Type): readonly Type[] {
  if (type.kind === "union") return type.members.flatMap(membersOf);
  // `toJSON() { return this }` changes nothing.
  return type.kind === "converted" && !type.codec && type.result === type.source ? [type.source] : [type];
}

export function patternOf(type: Type): RegExp | undefined {
  return type.kind === "string" || type.kind === "bigint" ? type.pattern : undefined;
}

function isCompound(type: Type): type is Compound {
  return ["object", "list", "tuple", "map", "converted"].includes(type.kind);
}

const pairs = /* @__PURE__ */ new WeakMap<MapType, TupleType>();
const dictionaries = /* @__PURE__ */ new WeakMap<MapType, ObjectType>();

/** An entry of a Map that is written as a list. */
export function pairOf(map: MapType): TupleType {
  return remember(pairs, map, () => ({
    kind: "tuple",
    name: "[key, value]",
    items: [map.key, map.value],
    minLength: 2,
  }));
}

/** A Map that is written as an object. */
export function dictionaryOf(map: MapType): ObjectType {
  return remember(dictionaries, map, () => ({ kind: "object", name: map.name, fields: [], index: map.value }));
}
