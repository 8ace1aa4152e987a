import { ANY } from "../builtin-types.js";
import type { Type } from "../descriptors.js";
import { discriminatorOf } from "../discriminators.js";
import type { Segment } from "../failure.js";
import { layoutOf } from "../layout.js";
import { isObject } from "../write/values.js";
import { AS_KEY, INDIRECT, type Via, type Walk } from "../write/walk.js";
import { isUnconverted, narrowed } from "./containers.js";
import { copyCut, copyDate, copyLess, copyOther, openCopy } from "./copiers.js";
import { type Format, visitObject } from "./general.js";

/** The copier of every type that has no generated one. */
export function copyAny(
  walk: Walk,
  value: unknown,
  isField: boolean,
  via: Via,
  declared: Type = ANY,
  segment?: Segment,
): unknown {
  const type = narrowed(declared, value);
  if (via > AS_KEY) return copyOther(walk, value, isField, via, declared, segment);
  if (type.kind === "date") return copyDate(walk, value, isField, via);
  if (walk.standIn && isObject(value)) {
    const isUnusual = "toJSON" in value ? !type.copy && !layoutOf(type) : walk.standIn.refine(type, value) !== type;
    if (isUnusual) return copyOther(walk, value, isField, via, type, segment);
  }
  if (type.copy) return type.copy(walk, value, isField, via);
  if (isObject(value)) return visitObject(COPY, walk, 0, value, Number(isField), via, type, segment);
  return copyOther(walk, value, isField, via, isUnconverted(type) ? ANY : type, segment);
}

export type Holder = Record<string, unknown> | unknown[];

function put(holder: Holder, key: string, copy: unknown): Holder {
  if (copy !== undefined) (holder as Record<string, unknown>)[key] = copy;
  return holder;
}

export const COPY: Format<Holder, unknown> = {
  other: (walk, _at, value, keyLength, via, type, segment) => copyOther(walk, value, keyLength > 0, via, type, segment),
  cut: (walk, _at, extent, keyLength, via, type) => copyCut(walk, extent, keyLength > 0, via, type),
  less: (walk, _at, value, keyLength, via, layout, extent) => copyLess(walk, value, keyLength > 0, via, layout, extent),

  openObject(walk, _at, layout) {
    const plain = openCopy(walk);
    return layout?.typeMember
      ? put(plain, layout.type.discriminatorKey ?? "$type", discriminatorOf(layout.type))
      : plain;
  },
  field: (walk, holder, _layout, _index, value, via, { key, name, type }) =>
    put(holder, key, copyAny(walk, value, true, via, type, name)),
  entry: (walk, holder, key, value, type) => put(holder, key, copyAny(walk, value, true, INDIRECT, type, key)),
  closeObject(walk, holder, extent) {
    walk.leave(extent);
    return holder;
  },

  openList(walk, _at, keyLength) {
    walk.enterList(keyLength === 0);
    return [];
  },
  element(walk, holder, index, value, type) {
    const copy = copyAny(walk, value, false, INDIRECT, type, index);
    if (copy !== undefined) (holder as unknown[]).push(copy);
    return holder;
  },
  closeList(walk, holder) {
    walk.leaveList();
    return holder;
  },
};
