import type { Type } from "../descriptors.js";
import { isoText } from "../fast/iso-text.js";
import { ormOf } from "../libraries/library.js";
import { hasCodec, hasInnerRules } from "../withheld/rules.js";
import { classTypeOf } from "../withheld/withholding.js";
import { callToJSON, defaultToJSON, ownToJSON } from "../withheld/to-json.js";
import type { StandIn } from "../write/stand-in.js";
import { shapeOf, tagOf } from "../write/values.js";
import { isBuiltIn } from "./built-ins.js";
import { notedTypeOf, refine } from "./known-types.js";
import { hasOnlyDeclared, membersOf } from "./members.js";

/**
 * Whether the value is a stream, a socket, a request or their like, which a guard leaves as it is. The framework sends
 * a stream itself. On the others native code throws, which is better than sending their headers with the loops cut.
 */
export function isLive(value: object, declared: Type): boolean {
  const { pipe, on, emit } = value as Record<string, unknown>;
  if (typeof pipe === "function" && typeof on === "function") return true;
  if (typeof on !== "function" || typeof emit !== "function" || "toJSON" in value) return false;
  return declared.kind === "any" && !notedTypeOf(value) && !classTypeOf(value) && !ormOf(value);
}

/** Stands in for `JSON.stringify`. What it leaves as it is, native code writes afterwards. */
export const NATIVE: StandIn = {
  keeps(value, declared) {
    if (Array.isArray(value) || hasCodec(declared)) return false;
    const shape = shapeOf(value);
    if (shape === "leaf" || ArrayBuffer.isView(value) || isLive(value, declared)) return true;
    // A Blob, a FormData, a promise: the platform's objects keep their state where no copy would have it.
    return shape === "object" && tagOf(value) !== "Object" && Object.keys(value).length === 0 && !classTypeOf(value);
  },

  leaf(value, walk) {
    if (typeof value === "bigint") return "toJSON" in BigInt.prototype ? value : String(value);
    if (walk.settings.dates !== "string" || !(value instanceof Date)) return value;
    // Apps replace `Date.prototype.toJSON` to send local times.
    return isBuiltIn(Reflect.get(value, "toJSON"), "toJSON") ? isoText(value) : value;
  },

  refine,
  membersOf,
  converts: (value, orm) => (ownToJSON(value, orm) ?? defaultToJSON(value, orm)) !== undefined,

  convert({ value, orm, args }) {
    const own = ownToJSON(value, orm);
    const method = own ?? defaultToJSON(value, orm);
    return method && { ...callToJSON(value, method, args, orm), mirror: own ? undefined : {} };
  },

  // Generated code hands no rules down, and the value of a field can have members that only those rules hide.
  isAsDeclared: (type, value) => !hasInnerRules(type) && hasOnlyDeclared(type, value) && refine(type, value) === type,
};
