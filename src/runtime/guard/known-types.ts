import type { Type } from "../descriptors.js";
import { classOf } from "../registry.js";
import { classTypeOf } from "../withheld/withholding.js";
import { withoutUnion } from "../write/actual-type.js";
import { isObject } from "../write/values.js";

let shared: WeakMap<object, Type> | undefined;

/** The static types of values that have since been passed on as `any`. Every copy of the runtime sees the same. */
function noted(): WeakMap<object, Type> {
  return (shared ??= (globalThis as Record<symbol, WeakMap<object, Type> | undefined>)[
    Symbol.for("cyclesafe.declared")
  ] ??=
    new WeakMap());
}

export function notedTypeOf(value: unknown): Type | undefined {
  return isObject(value) ? noted().get(value) : undefined;
}

/** A list's elements are noted too, so that `rows.filter(…)` further on does not lose their type. */
export function note(type: Type, value: unknown): void {
  if (!isObject(value) || type.kind === "any") return;
  noted().set(value, type);
  const list = Array.isArray(value) ? withoutUnion(type, value) : undefined;
  if (list?.kind !== "list" || list.item.kind === "any") return;
  for (const element of value as unknown[]) if (isObject(element)) noted().set(element, list.item);
}

/**
 * The type to write a value as: the noted or declared one, or the value's own class. An `Admin` that is declared as a
 * `User` is written as an `Admin`. An instance of an untagged class keeps the interface that it is declared as.
 */
export function refine(declared: Type, value: object): Type {
  const given = noted().get(value) ?? declared;
  const own = classTypeOf(value);
  if (!own || own === given) return given;
  const [known, type] = [sourceOf(own), sourceOf(withoutUnion(given, value))];
  // An untagged error class adds nothing: an error is written with its own properties in any case.
  if (known.kind === "object" && known.extendsError && !known.class?.annotated) return given;
  if (type.kind !== "object") return ["converted", "list", "map"].includes(type.kind) ? given : own;
  if (type.subtypes ?? (known.kind === "object" && type.class?.id === known.class?.id)) return given;
  return own.kind === "converted" || (known.kind === "object" && (type.class ?? hasToJSON(value))) ? own : given;
}

function sourceOf(type: Type): Type {
  return type.kind === "converted" && !type.codec ? type.source : type;
}

/** A class that is tagged, or extends one that is, has a generated `toJSON`. */
function hasToJSON(value: object): boolean {
  return classOf(value, ({ toJSON }) => toJSON) !== undefined;
}
