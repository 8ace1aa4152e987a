import { ANY, ANY_OBJECT, tupleItem } from "../builtin-types.js";
import type { Type } from "../descriptors.js";
import { withoutUnion } from "../write/actual-type.js";
import { isObject } from "../write/values.js";
import { AS_KEY, type Via, type Walk } from "../write/walk.js";
import type { WritableType } from "../write/writable-type.js";
import { MAX_NESTING } from "./guards.js";

/* Which dictionaries, Sets, tuples and untyped values are ordinary enough for `general.ts`. */

/** Sees through a union, unless the value may be an ORM's wrapper, which the interpreter has to open first. */
export function narrowed(type: Type, value: unknown): WritableType {
  if (type.kind !== "union" || value === null || value === undefined) return type;
  return !type.pick || !isObject(value) || value.constructor === Object || Array.isArray(value)
    ? withoutUnion(type, value)
    : type;
}

/** Whether a primitive is written as it is. */
export function isUnconverted({ kind }: Type): boolean {
  return kind !== "converted" && kind !== "union" && kind !== "object";
}

/** The elements of a list that is not inside itself. */
export function itemsOf(walk: Walk, type: Type, value: object, via: Via): readonly unknown[] | undefined {
  const isList = type.kind === "list" || (type.kind === "tuple" && walk.settings.cycles !== "omit");
  if (!(isList || (type.kind === "any" && !("toJSON" in value))) || !isWithinReach(walk, via)) return undefined;
  if (walk.lists?.has(value) || hasOwnToJSON(value)) return undefined;
  const { constructor } = value;
  if (constructor === Set) return [...(value as Set<unknown>)];
  return constructor === Array && Array.isArray(value) ? value : undefined;
}

export function itemType(type: Type, index: number, length: number): Type {
  return type.kind === "list" ? type.item : ((type.kind === "tuple" ? tupleItem(type, index, length) : ANY) ?? ANY);
}

/** Remembers a list that could hold itself, as the interpreter would. One that holds no objects cannot. */
export function guardList(walk: Walk, type: Type, list: object, items: readonly unknown[]): boolean {
  const canLoop = (type.kind === "any" || "tracked" in type) && items.some(isObject);
  if (canLoop) (walk.lists ??= new Map()).set(list, walk.guards);
  return canLoop;
}

export interface Entries {
  readonly type: Type;
  readonly keys: readonly string[];
  readonly isMap: boolean;
  readonly valueType: Type;
  readonly tracked: boolean;
}

/** The entries of a dictionary, unless it closes a loop or has a key such as `$id` or `__proto__`. */
export function entriesOf(walk: Walk, declared: Type, value: object, via: Via): Entries | undefined {
  const { constructor } = value;
  const type = declared.kind === "any" && !("toJSON" in value) ? ANY_OBJECT : declared;
  const isMap = constructor === Map && type.kind === "map" && type.form === "object";
  const isRecord = constructor === Object && type.kind === "object" && type.fields.length === 0;
  const valueType = isMap
    ? type.value
    : isRecord &&
      !(
        type.excluded ??
        type.indexKeys ??
        type.signatures ??
        type.pick ??
        type.discriminator ??
        type.class ??
        type.sources
      ) &&
      type.index;
  if (!valueType || !isWithinReach(walk, via) || walk.typeOf(value) || hasOwnToJSON(value)) return undefined;
  if (type !== ANY_OBJECT && walk.settings.nulls === "omit") return undefined;
  const keys: unknown[] = isMap ? [...(value as Map<unknown, unknown>).keys()] : Object.keys(value);
  for (const key of keys) if (typeof key !== "string" || key.startsWith("$") || key === "__proto__") return undefined;
  return { type, keys: keys as string[], isMap, valueType, tracked: "tracked" in type };
}

export function entryOf({ isMap }: Entries, value: object, key: string): unknown {
  return isMap ? (value as Map<string, unknown>).get(key) : (value as Record<string, unknown>)[key];
}

function hasOwnToJSON(value: object): boolean {
  return "toJSON" in value && Object.hasOwn(value, "toJSON");
}

/** Each level takes more of the stack here than in generated code. */
export function isShallow(walk: Walk): boolean {
  return walk.depth <= MAX_NESTING / 2;
}

function isWithinReach(walk: Walk, via: Via): boolean {
  return via < AS_KEY && isShallow(walk);
}
