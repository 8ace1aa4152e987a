import { ERROR_MEMBERS } from "../builtin-types.js";
import type { Field, ObjectType } from "../descriptors.js";
import { shapeOf } from "../write/values.js";

/*
 * `JSON.stringify` leaves out a property that is not enumerable or only inherited, and apps hide things that way.
 * Asking about each field of each object would double the time that writing takes, so this lists an object's keys,
 * which engines do quickly, and remembers which fields each list lacks. Inside `for…in` they skip
 * `Object.prototype.hasOwnProperty.call`, but only when it is spelled out.
 */

/** One list of keys. Lists that start alike share their nodes. */
interface KeyList {
  /** The last key. */
  readonly key: string;
  /** The first list that is one key longer; the others follow from it through `sibling`. */
  longer: KeyList | undefined;
  readonly sibling: KeyList | undefined;
  lacks: readonly string[] | undefined;
  order: readonly string[] | undefined;
  /** For a stand-in: false if a key is undeclared, or else the fields that native code would not see. */
  standIn: readonly string[] | false | undefined;
}

interface Ordered extends Listed {
  /** The fields of the last object, in the order of its keys. */
  order: readonly string[];
}

export interface Listed extends ObjectType {
  keyLists?: KeyList | null;
  keyCount?: number;
  /** Set once an object has had unlisted fields. Only then is an object that is cut to its key checked too. */
  hasUnlisted?: boolean;
}

/** Data can have any keys, so a type forgets its lists once they have this many nodes. */
const MAX_NODES = 500;
const NONE: readonly string[] = [];

/** Generated code counts the same fields. */
function isData({ accessor, privateTo, included, loadedIn, only }: Field): boolean {
  return !accessor && !privateTo && !included && !loadedIn && only !== "input";
}

function listOf(key: string, sibling?: KeyList): KeyList {
  return { key, longer: undefined, sibling, lacks: undefined, order: undefined, standIn: undefined };
}

export function keyListOf(type: Listed, value: object): KeyList {
  let list: KeyList = (type.keyLists ??= listOf(""));
  for (const key in value) {
    if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
    let next = list.longer;
    while (next !== undefined && next.key !== key) next = next.sibling;
    list = next ?? grow(type, list, key);
  }
  return list;
}

/** The fields that the object has, but that `JSON.stringify` would not see. */
export function unlistedIn(type: Listed, value: object): readonly string[] {
  return unlistedAt(keyListOf(type, value), type, value);
}

function unlistedAt(list: KeyList, type: Listed, value: object): readonly string[] {
  const lacks = (list.lacks ??= lackedBy(type, value));
  if (!lacks.some((name) => name in value)) return NONE;
  const unlisted = lacks.filter((name) => isUnlisted(value, name));
  if (unlisted.length > 0) type.hasUnlisted = true;
  return unlisted;
}

function grow(type: Listed, list: KeyList, key: string): KeyList {
  type.keyCount = (type.keyCount ?? 0) + 1;
  if (type.keyCount % MAX_NODES === 0) type.keyLists = null;
  return (list.longer = listOf(key, list.longer));
}

function lackedBy({ fields }: ObjectType, value: object): string[] {
  return fields.flatMap((field) =>
    isData(field) && !Object.prototype.propertyIsEnumerable.call(value, field.name) ? field.name : [],
  );
}

/** Only a data property can be unlisted. A getter that the type names is written, and so is an Error's `message`. */
function isUnlisted(value: object, name: string): boolean {
  const isError = shapeOf(value) === "error";
  if (isError && (ERROR_MEMBERS.includes(name) || !Object.hasOwn(value, name))) return false;
  for (let holder: unknown = value; holder; holder = Object.getPrototypeOf(holder)) {
    const property = Object.getOwnPropertyDescriptor(holder, name);
    if (property) return "value" in property;
  }
  return false;
}

/**
 * Gives the object itself, or a copy without its unlisted fields. `present` is how many fields generated code expects
 * it to have. If it lists that many in the order in which the last object did, none can be unlisted.
 */
export function listed(type: Ordered, value: Record<string, unknown>, present: number): object {
  const { order } = type;
  let found = 0;
  for (const key in value)
    if (found < order.length && key === order[found] && Object.prototype.hasOwnProperty.call(value, key)) found++;
  return found === present ? value : withoutUnlisted(type, value);
}

function withoutUnlisted(type: Ordered, value: Record<string, unknown>): object {
  const list = keyListOf(type, value);
  type.order = list.order ??= Object.keys(value).filter((key) =>
    type.fields.some((one) => one.name === key && isData(one)),
  );
  const unlisted = unlistedAt(list, type, value);
  if (unlisted.length === 0) return value;
  const copy = Object.create(null) as Record<string, unknown>;
  for (const { name, only } of type.fields) if (only !== "input" && !unlisted.includes(name)) copy[name] = value[name];
  return copy;
}
