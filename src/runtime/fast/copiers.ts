import { ANY } from "../builtin-types.js";
import type { Type } from "../descriptors.js";
import { type Segment, within } from "../failure.js";
import type { KeyField, Layout } from "../layout.js";
import { interpret, slotFor } from "../write/interpreter.js";
import { CIRCULAR, missingKey } from "../write/open-frame.js";
import { plainLeaf, PlainRenderer } from "../write/plain-renderer.js";
import type { Slot } from "../write/renderer.js";
import { isAbsent, type Leaf } from "../write/values.js";
import { AS_KEY, type Extent, INDIRECT, KEY, NULL, OMITTED, type Via, type Walk } from "../write/walk.js";
import type { Copier, GeneralCopier } from "../write/writable-type.js";
import { entityPath } from "./entity-hook.js";
import { isOrdinaryArray, specializedFor } from "./guards.js";
import { isoText } from "./iso-text.js";
import { readKey, stubDataOf, UNUSUAL, viaOf, wholeKey } from "./structs.js";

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

/** Copies a field that the `relations` option counts. `type` and `name` are for a `copy` that serves many types. */
export function copyRelation(
  walk: Walk,
  value: unknown,
  via: Via,
  copy: GeneralCopier,
  type?: Type,
  name?: string,
): unknown {
  if (value === undefined) return undefined;
  walk.hops--;
  const plain = copy(walk, value, true, via > AS_KEY ? via : walk.relationVia || via, type, name);
  walk.hops++;
  return plain;
}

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
  if (entityPath?.takes(walk, value)) return entityPath.copy(walk, value, isField, via, type, segment);
  return copyInterpreted(walk, value, slotFor(type, isField, via, segment));
}

export function copyInterpreted(walk: Walk, value: unknown, slot: Slot): unknown {
  const renderer = new PlainRenderer(walk);
  interpret(walk, renderer, slot, value);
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

/** Copies a value for which `enter` gave `KEY` or less. */
export function copyLess(
  walk: Walk,
  value: unknown,
  isField: boolean,
  via: Via,
  layout: Layout,
  extent: Extent | typeof UNUSUAL,
): unknown {
  if (extent === UNUSUAL) return copyOther(walk, value, isField, via, layout.type);
  const data = extent === KEY ? stubDataOf(layout, value as object) : undefined;
  const first = data && wholeKey(layout, value as object, data);
  if (!data || first === undefined) return copyCut(walk, extent, isField, via, layout.type);
  const plain: Record<string, unknown> = {};
  const { keyFields } = layout;
  for (let index = 0; index < keyFields.length; index++) {
    const keyField = keyFields[index] as KeyField;
    const copy = copyKeyField(walk, keyField, index === 0 ? first : readKey(value as object, data, keyField));
    if (copy !== undefined) plain[keyField.field.key] = copy;
  }
  walk.leave(KEY);
  return plain;
}

function copyKeyField(walk: Walk, { field, key, isScalar }: KeyField, value: unknown): unknown {
  if (isScalar && typeof value === "number") return copyNumber(walk, value, true, INDIRECT);
  if (isScalar && typeof value === "string") return value;
  try {
    return copyOther(walk, value, true, viaOf(field, INDIRECT), field.type, key.name);
  } catch (error) {
    throw within(error, key.name);
  }
}

/** The copier of an array type. `item` is for a `copyItem` that serves many types. */
export function listCopier(type: Type, copyItem: GeneralCopier, item?: Type): Copier {
  return (walk, value, isField, via) => {
    if (!isOrdinaryArray(value) || entityPath?.takes(walk, value)) return copyOther(walk, value, isField, via, type);
    walk.enterList(!isField);
    const plain: unknown[] = [];
    let index = 0;
    try {
      for (; index < value.length; index++) {
        const copy = copyItem(walk, value[index], false, (via & AS_KEY) as Via, item, index);
        if (copy !== undefined) plain.push(copy);
      }
    } catch (error) {
      throw within(error, index);
    }
    walk.leaveList();
    return plain;
  };
}

export function openCopy(walk: Walk): Record<string, unknown> {
  return walk.id === 0 ? {} : { $id: String(walk.id) };
}
