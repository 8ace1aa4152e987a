import { ANY } from "../builtin-types.js";
import type { Type } from "../descriptors.js";
import type { Segment } from "../failure.js";
import { interpret, slotFor } from "../write/interpreter.js";
import { CIRCULAR, missingKey } from "../write/open-frame.js";
import { plainLeaf, PlainRenderer } from "../write/plain-renderer.js";
import { isAbsent, type Leaf } from "../write/values.js";
import { AS_KEY, type Extent, INDIRECT, KEY, NULL, OMITTED, type Via, type Walk } from "../write/walk.js";
import type { Copier } from "../write/writable-type.js";
import { specializedFor } from "./guards.js";
import { isoText } from "./iso-text.js";

/* What generated copiers call: the counterparts of `writers.ts`. */

export const copyString: Copier = (walk, value, isField, via) =>
  typeof value === "string" ? value : copyOther(walk, value, isField, via);

export const copyNumber: Copier = (walk, value, isField, via) =>
  typeof value === "number" && value - value === 0 && value !== 0 ? value : copyOther(walk, value, isField, via);

export const copyBoolean: Copier = (walk, value, isField, via) =>
  typeof value === "boolean" ? value : copyOther(walk, value, isField, via);

export const copyDate: Copier = (walk, value, isField, via) =>
  value instanceof Date
    ? walk.settings.dates === "string" && !walk.standIn
      ? isoText(value)
      : plainLeaf(walk, value)
    : copyOther(walk, value, isField, via);

export function copyOther(
  walk: Walk,
  value: unknown,
  isField: boolean,
  via: Via = INDIRECT,
  type: Type = ANY,
  segment?: Segment,
): unknown {
  if (value === null || isAbsent(value)) {
    return isField && (value !== null || walk.settings.nulls === "omit") ? undefined : null;
  }
  if (type === ANY && typeof value !== "object") return plainLeaf(walk, value as Leaf);
  const copy = via > AS_KEY ? undefined : specializedFor(walk, type, value)?.copy;
  if (copy) return copy(walk, value, isField, via);

  const renderer = new PlainRenderer(walk);
  interpret(walk, renderer, slotFor(type, isField, via, segment), value);
  return renderer.result;
}

export function copyCut(walk: Walk, extent: Extent, isField: boolean, via: Via, type: Type): unknown {
  if (extent === OMITTED) return undefined;
  if (extent === NULL) return copyOther(walk, null, isField);
  if (extent !== KEY) return { $ref: String(walk.id) };
  walk.leave(KEY);
  if (via === AS_KEY) throw missingKey(type);
  return CIRCULAR;
}
