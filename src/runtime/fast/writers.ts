import { ANY } from "../builtin-types.js";
import type { Type } from "../descriptors.js";
import type { Segment } from "../failure.js";
import { interpret, slotFor } from "../write/interpreter.js";
import { CIRCULAR, missingKey } from "../write/open-frame.js";
import { TextRenderer } from "../write/text-renderer.js";
import { isAbsent, type Leaf } from "../write/values.js";
import { AS_KEY, type Extent, INDIRECT, KEY, NULL, OMITTED, type Via, type Walk } from "../write/walk.js";
import type { Writer } from "../write/writable-type.js";
import { bytes, closeBracket, lengthAt, putAscii, room, view } from "./buffer.js";
import { putDate } from "./dates.js";
import { specializedFor } from "./guards.js";
import { putLeaf } from "./leaves.js";
import { putNumber } from "./numbers.js";
import { putString } from "./strings.js";

/* What generated writers call. Each checks the value, since types lie, and leaves the unusual to `writeOther`. */

export const writeString: Writer = (walk, at, value, keyLength, via) =>
  typeof value === "string" ? putString(at, value) : writeOther(walk, at, value, keyLength, via);

export const writeNumber: Writer = (walk, at, value, keyLength, via) =>
  typeof value === "number" ? putNumber(at, value) : writeOther(walk, at, value, keyLength, via);

export const writeDate: Writer = (walk, at, value, keyLength, via) =>
  value instanceof Date ? putDate(at, value) : writeOther(walk, at, value, keyLength, via);

export const writeBoolean: Writer = (walk, at, value, keyLength, via) => {
  if (typeof value !== "boolean") return writeOther(walk, at, value, keyLength, via);
  view.setUint32(at, value ? 0x65757274 : 0x736c6166, true);
  view.setUint16(at + 4, value ? 0x2c : 0x2c65, true);
  return at + (value ? 5 : 6);
};

export function writeOther(
  walk: Walk,
  at: number,
  value: unknown,
  keyLength: number,
  via: Via = INDIRECT,
  type: Type = ANY,
  segment?: Segment,
): number {
  if (value === null || isAbsent(value)) {
    return keyLength > 0 && (value !== null || walk.settings.nulls === "omit") ? at - keyLength : putAscii(at, "null,");
  }
  if (type === ANY && typeof value !== "object") return putLeaf(at, value as Leaf);
  const write = via > AS_KEY ? undefined : specializedFor(walk, type, value)?.write;
  if (write) return write(walk, at, value, keyLength, via);

  const renderer = new TextRenderer(walk, at);
  const before = lengthAt(at);
  interpret(walk, renderer, slotFor(type, keyLength > 0, via, segment), value);
  return lengthAt(renderer.at) === before ? at - keyLength : renderer.at;
}

/** Writes what stands in place of an object. For `KEY`, that is one whose key has no value. */
export function writeCut(walk: Walk, at: number, extent: Extent, keyLength: number, via: Via, type: Type): number {
  if (extent === OMITTED) return at - keyLength;
  if (extent === NULL) return writeOther(walk, at, null, keyLength);
  if (extent === KEY) {
    walk.leave(KEY);
    if (via === AS_KEY) throw missingKey(type);
    return putString(at, CIRCULAR);
  }
  view.setUint32(at, 0x7224227b, true);
  view.setUint32(at + 4, 0x3a226665, true);
  return closeBracket(putId(at + 8, walk.id), false);
}

export function openObject(walk: Walk, at: number): number {
  bytes[at] = 123;
  if (walk.id === 0) return room(at + 1);
  view.setUint32(at + 1, 0x64692422, true);
  view.setUint16(at + 5, 0x3a22, true);
  return room(putId(at + 7, walk.id));
}

export function closeObject(walk: Walk, at: number, extent: Extent): number {
  walk.leave(extent);
  return closeBracket(at, false);
}

export function openList(walk: Walk, at: number, keyLength: number): number {
  walk.enterList(keyLength === 0);
  bytes[at] = 91;
  return room(at + 1);
}

export function closeList(walk: Walk, at: number): number {
  walk.leaveList();
  return closeBracket(at, true);
}

function putId(at: number, id: number): number {
  bytes[at] = 34;
  at = putNumber(at + 1, id);
  view.setUint16(at - 1, 0x2c22, true);
  return at + 1;
}
