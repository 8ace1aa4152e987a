import { isObject } from "../write/values.js";
import { storedIn } from "./context.js";
import { type Conversion, isInsideTwin } from "./to-json.js";
import { twinInfo } from "./twins.js";

/* A `toJSON` that was called on a twin gives copies of twins. These functions relate them to the real objects. */

/** The real object, if the value is a twin. */
export function realOf(value: unknown): unknown {
  const twin = twinInfo(value);
  return twin && !isInsideTwin() ? twin.real : value;
}

/**
 * An object that is met twice has two twins, and so two copies. The second lacks the relations, and a transform further
 * out may have edited either. This gives the first copy without the members that either lost, and with the masks of
 * both.
 */
export function mergedCopies(first: Conversion, copy: object, twin: object): unknown {
  if (!isObject(first.result) || Array.isArray(first.result)) return first.result;
  const entries = Object.entries(first.result).flatMap(([key, value]: [string, unknown]) => {
    const [stored, again] = [storedIn(twin, key), (copy as Record<string, unknown>)[key]];
    // A transform may have renamed `_id` to `id` in the first copy alone.
    if (again === undefined) return stored === undefined || (key === "id" && "_id" in copy) ? [[key, value]] : [];
    return [[key, isObject(again) || again === stored ? value : again]];
  });
  return Object.fromEntries(entries);
}
