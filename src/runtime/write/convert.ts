import { ANY } from "../builtin-types.js";
import type { ConvertedType, Type } from "../descriptors.js";
import { callToJSON, type Conversion, ownToJSON, type ToJSON } from "../withheld/to-json.js";
import type { Slot } from "./renderer.js";
import type { Converted } from "./stand-in.js";
import { isObject } from "./values.js";
import type { Walk } from "./walk.js";

/** Stands for a `toJSON` where nothing is declared. */
export const UNDECLARED_TO_JSON: ConvertedType = { kind: "converted", name: "any", source: ANY, result: ANY };

/** For a value whose `toJSON` its declared type lacks: what the type declares is taken from the result. */
export function throughToJSON(type: Type): ConvertedType {
  return { kind: "converted", name: type.name, source: type, result: type };
}

/** Calls the value's `toJSON`. Where a loop comes back to the value, it gives the first result again. */
export function convert(walk: Walk, slot: Slot, converted: Omit<Converted, "args">): Conversion | undefined {
  const { value, orm } = converted;
  const earlier = walk.conversions?.get(value);
  // With `targets`, the result depends on the place: `@Type` can name another class for each member.
  if (earlier && !earlier.mirror?.targets && walk.hasMet(value)) return earlier;
  const args = slot.context?.scope === undefined && !slot.context?.isCollected ? [String(slot.segment ?? "")] : [];
  const method = ownToJSON(value, orm) ?? (value as { toJSON?: unknown }).toJSON;
  const call = (): Conversion | undefined => {
    if (walk.standIn) return walk.standIn.convert({ ...converted, args });
    return typeof method === "function" ? callToJSON(value, method as ToJSON, args, orm) : undefined;
  };
  const conversion = orm?.inScope ? orm.inScope(slot.context?.scope, call) : call();
  if (conversion && isObject(conversion.result)) (walk.conversions ??= new Map()).set(value, conversion);
  return conversion;
}
