import type { ObjectType, Type } from "../descriptors.js";
import { RUNTIME } from "../define.js";
import { KEPT } from "../kept.js";
import type { Settings } from "../options.js";
import { ormOf } from "../orms/adapter.js";
import { subtypeOf, withoutUnion } from "../write/actual-type.js";
import { isBson, isObject, shapeOf } from "../write/values.js";
import type { Walk } from "../write/walk.js";

/** Generated code recurses, so it leaves deeper levels to the interpreter. */
export const MAX_NESTING = 1000;

/** Whether generated code covers these options. The rest are the interpreter's. */
export function isSpecialized(type: Type, { arrays }: Settings): boolean {
  return type.runtime === RUNTIME && arrays === "plain";
}

function isOrdinary(value: unknown): value is object {
  if (!isObject(value) || shapeOf(value) !== "object" || isBson(value)) return false;
  const orm = ormOf(value);
  return !orm || orm.admits !== undefined;
}

/**
 * Whether the value's fields can be read directly, as `type` declares them. The answer holds for its whole class, so
 * generated code asks again only when `constructor` differs from the last one admitted.
 */
export function admits(type: ObjectType & { admitted: unknown }, value: unknown): boolean {
  if (!isOrdinary(value) || subtypeOf(type, value) !== type || ormOf(value)?.admits?.(value, type) === false)
    return false;
  if (typeof value.constructor === "function" && !Object.hasOwn(value, "constructor"))
    type.admitted = value.constructor;
  return true;
}

/** The union member, subtype or subclass whose generated code can take over a value that `type`'s cannot. */
export function specializedFor(walk: Walk, type: Type, value: unknown): Type | undefined {
  if (walk.depth > MAX_NESTING || !isOrdinary(value) || KEPT in value) return undefined;
  const member = withoutUnion(type, value);
  const actual = member.kind === "object" ? subtypeOf(member, value) : type;
  return actual !== type && actual.kind === "object" && actual.runtime === RUNTIME ? actual : undefined;
}
