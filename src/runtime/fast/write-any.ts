import { ANY } from "../builtin-types.js";
import type { Type } from "../descriptors.js";
import type { Segment } from "../failure.js";
import type { StoredKey } from "../layout.js";
import { isAbsent, isObject } from "../write/values.js";
import { AS_KEY, INDIRECT, type Via, type Walk } from "../write/walk.js";
import { bytes, lengthAt, room, unsplice } from "./buffer.js";
import { isUnconverted, narrowed } from "./containers.js";
import { putDate } from "./dates.js";
import { type Format, visitObject } from "./general.js";
import { putKey } from "./keys.js";
import { putNumber } from "./numbers.js";
import { putString } from "./strings.js";
import { closeList, closeObject, openList, openObject, writeCut, writeLess, writeOther } from "./writers.js";

const COLON = 58;

/** The writer of every type that has no generated one. */
export function writeAny(
  walk: Walk,
  at: number,
  value: unknown,
  keyLength: number,
  via: Via,
  declared: Type = ANY,
  segment?: Segment,
): number {
  const type = narrowed(declared, value);
  if (via > AS_KEY) return writeOther(walk, at, value, keyLength, via, declared, segment);
  if (type.write) return type.write(walk, at, value, keyLength, via);
  if (isObject(value)) {
    if (value instanceof Date && (type.kind === "date" || type.kind === "any")) return putDate(at, value);
    return visitObject(TEXT, walk, at, value, keyLength, via, type, segment);
  }
  if (!isUnconverted(type)) return writeOther(walk, at, value, keyLength, via, type, segment);
  if (typeof value === "string") return putString(at, value);
  return typeof value === "number" ? putNumber(at, value) : writeOther(walk, at, value, keyLength);
}

export const TEXT: Format<number, number> = {
  other: writeOther,
  cut: writeCut,
  less: writeLess,
  closeObject,
  openList,
  closeList,

  openObject(walk, at, layout) {
    at = openObject(walk, at);
    return layout?.typeMember ? putKey(at, layout.typeMember) : at;
  },

  field(walk, at, { keys }, index, value, via, { type }) {
    const key = keys[index] as StoredKey;
    return room(writeAny(walk, putKey(at, key), value, key.length, via, type, key.name));
  },

  entry(walk, at, key, value, type) {
    if (isAbsent(value)) return at;
    const end = putString(at, key);
    bytes[end - 1] = COLON;
    // A member that is left out takes back the bytes of its key, but not a key that was spliced in.
    const ifLeftOut = end - at === key.length + 3 ? -1 : lengthAt(at);
    at = writeAny(walk, end, value, end - at, INDIRECT, type, key);
    if (ifLeftOut >= 0 && lengthAt(at) === ifLeftOut) unsplice();
    return room(at);
  },

  element: (walk, at, index, value, type) => room(writeAny(walk, at, value, 0, INDIRECT, type, index)),
};
