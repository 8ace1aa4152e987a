import { ANY } from "../builtin-types.js";
import type { Type } from "../descriptors.js";
import { type Segment, within } from "../failure.js";
import { isAbsent, isObject } from "../write/values.js";
import { INDIRECT, KEY, type Via, type Walk } from "../write/walk.js";
import { bytes, lengthAt, room, unsplice } from "./buffer.js";
import {
  type Entries,
  entriesOf,
  entryOf,
  guardList,
  isUnconverted,
  itemsOf,
  itemType,
  narrowed,
} from "./containers.js";
import { putNumber } from "./numbers.js";
import { putString } from "./strings.js";
import { closeList, closeObject, openList, openObject, writeCut, writeOther } from "./writers.js";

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
  if (type.write) return type.write(walk, at, value, keyLength, via);
  if (!isObject(value)) {
    if (!isUnconverted(type)) return writeOther(walk, at, value, keyLength, via, type, segment);
    if (typeof value === "string") return putString(at, value);
    return typeof value === "number" ? putNumber(at, value) : writeOther(walk, at, value, keyLength);
  }
  const entries = entriesOf(walk, type, value, via);
  if (entries) return writeEntries(walk, at, value, keyLength, entries);
  const items = itemsOf(walk, type, value, via);
  if (!items) return writeOther(walk, at, value, keyLength, via, type, segment);

  at = openList(walk, at, keyLength);
  const isGuarded = guardList(walk, type, value, items);
  let index = 0;
  try {
    for (; index < items.length; index++) {
      at = room(writeAny(walk, at, items[index], 0, INDIRECT, itemType(type, index, items.length), index));
    }
  } catch (error) {
    throw within(error, index);
  }
  if (isGuarded) walk.lists?.delete(value);
  return closeList(walk, at);
}

function writeEntries(walk: Walk, at: number, value: object, keyLength: number, entries: Entries): number {
  const extent = walk.enter(entries.type, value, entries.tracked, INDIRECT);
  if (extent < KEY) return writeCut(walk, at, extent, keyLength, INDIRECT, entries.type);
  at = openObject(walk, at);
  let key: string | undefined;
  try {
    for (key of entries.keys) {
      const member = entryOf(entries, value, key);
      if (isAbsent(member)) continue;
      const end = putString(at, key);
      bytes[end - 1] = COLON;
      // A member that is left out takes back the bytes of its key, but not a key that was spliced in.
      const ifLeftOut = end - at === key.length + 3 ? -1 : lengthAt(at);
      at = writeAny(walk, end, member, end - at, INDIRECT, entries.valueType, key);
      if (ifLeftOut >= 0 && lengthAt(at) === ifLeftOut) unsplice();
      at = room(at);
    }
  } catch (error) {
    throw within(error, key);
  }
  return closeObject(walk, at, extent);
}
