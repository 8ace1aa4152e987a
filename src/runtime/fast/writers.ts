import { ANY } from "../builtin-types.js";
import type { Type } from "../descriptors.js";
import { type Segment, within } from "../failure.js";
import type { KeyField, Layout, StoredKey } from "../layout.js";
import { interpret, slotFor } from "../write/interpreter.js";
import { CIRCULAR, missingKey } from "../write/open-frame.js";
import { TextRenderer } from "../write/text-renderer.js";
import type { Slot } from "../write/renderer.js";
import { isAbsent, type Leaf } from "../write/values.js";
import { AS_KEY, type Extent, INDIRECT, KEY, NULL, OMITTED, type Via, type Walk } from "../write/walk.js";
import type { GeneralWriter, Writer } from "../write/writable-type.js";
import { bytes, closeBracket, lengthAt, putAscii, room, view, withBuffer } from "./buffer.js";
import { putDate } from "./dates.js";
import { entityPath } from "./entity-hook.js";
import { isOrdinaryArray, specializedFor } from "./guards.js";
import { putKey } from "./keys.js";
import { putLeaf } from "./leaves.js";
import { putNumber } from "./numbers.js";
import { putString } from "./strings.js";
import { readKey, stubDataOf, UNUSUAL, viaOf, wholeKey } from "./structs.js";

/* What generated writers call. Each checks the value, since types lie, and leaves the unusual to `writeOther`. */

export const writeString: Writer = (walk, at, value, keyLength, via) =>
  typeof value === "string" ? putString(at, value) : writeOther(walk, at, value, keyLength, via);

export const writeNumber: Writer = (walk, at, value, keyLength, via) =>
  typeof value === "number" ? putNumber(at, value) : writeOther(walk, at, value, keyLength, via);

export const writeDate: Writer = (walk, at, value, keyLength, via) =>
  value instanceof Date ? putDate(at, value) : writeOther(walk, at, value, keyLength, via);

export const writeBoolean: Writer = (walk, at, value, keyLength, via) =>
  typeof value === "boolean" ? putBoolean(at, value) : writeOther(walk, at, value, keyLength, via);

export const putBoolean = /* @__PURE__ */ withBuffer((_bytes, view) => (at: number, value: boolean): number => {
  view.setUint32(at, value ? 0x65757274 : 0x736c6166, true);
  view.setUint16(at + 4, value ? 0x2c : 0x2c65, true);
  return at + (value ? 5 : 6);
});

/* The same for a field, with its key. One call for each field keeps generated code small. */

type FieldWriter = (walk: Walk, at: number, key: StoredKey, value: unknown, via: Via) => number;

export const stringField: FieldWriter = (walk, at, key, value, via) =>
  typeof value === "string" ? putString(putKey(at, key), value) : otherField(walk, at, key, value, via);

export const numberField: FieldWriter = (walk, at, key, value, via) =>
  typeof value === "number" ? putNumber(putKey(at, key), value) : otherField(walk, at, key, value, via);

export const dateField: FieldWriter = (walk, at, key, value, via) =>
  value === undefined
    ? at
    : value instanceof Date
      ? putDate(putKey(at, key), value)
      : otherField(walk, at, key, value, via);

export const booleanField: FieldWriter = (walk, at, key, value, via) =>
  typeof value === "boolean" ? putBoolean(putKey(at, key), value) : otherField(walk, at, key, value, via);

const otherField: FieldWriter = (walk, at, key, value, via) =>
  value === undefined ? at : writeOther(walk, putKey(at, key), value, key.length, via);

/** A field that holds an object or a list. `type` is for a `write` that serves many types. */
export function writeField(
  walk: Walk,
  at: number,
  key: StoredKey,
  value: unknown,
  via: Via,
  write: GeneralWriter,
  type?: Type,
): number {
  return value === undefined ? at : write(walk, putKey(at, key), value, key.length, via, type, key.name);
}

/** The same for a field that the `relations` option counts. */
export function writeRelation(
  walk: Walk,
  at: number,
  key: StoredKey,
  value: unknown,
  via: Via,
  write: GeneralWriter,
  type?: Type,
): number {
  if (value === undefined) return at;
  walk.hops--;
  at = write(walk, putKey(at, key), value, key.length, via > AS_KEY ? via : walk.relationVia || via, type, key.name);
  walk.hops++;
  return at;
}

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
  if (entityPath?.takes(walk, value)) return entityPath.write(walk, at, value, keyLength, via, type, segment);
  return writeInterpreted(walk, at, value, keyLength, slotFor(type, keyLength > 0, via, segment));
}

export function writeInterpreted(walk: Walk, at: number, value: unknown, keyLength: number, slot: Slot): number {
  const renderer = new TextRenderer(walk, at);
  const before = lengthAt(at);
  interpret(walk, renderer, slot, value);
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

/** Writes a value for which `enter` gave `KEY` or less. */
export function writeLess(
  walk: Walk,
  at: number,
  value: unknown,
  keyLength: number,
  via: Via,
  layout: Layout,
  extent: Extent | typeof UNUSUAL,
): number {
  if (extent === UNUSUAL) return writeOther(walk, at, value, keyLength, via, layout.type);
  const data = extent === KEY ? stubDataOf(layout, value as object) : undefined;
  const first = data && wholeKey(layout, value as object, data);
  if (!data || first === undefined) return writeCut(walk, at, extent, keyLength, via, layout.type);
  bytes[at++] = 123;
  const { keyFields } = layout;
  for (let index = 0; index < keyFields.length; index++) {
    const keyField = keyFields[index] as KeyField;
    at = writeKeyField(walk, room(at), keyField, index === 0 ? first : readKey(value as object, data, keyField));
  }
  return closeObject(walk, at, KEY);
}

function writeKeyField(walk: Walk, at: number, { field, key, isScalar }: KeyField, value: unknown): number {
  at = putKey(at, key);
  if (isScalar && typeof value === "number") return putNumber(at, value);
  if (isScalar && typeof value === "string") return putString(at, value);
  try {
    return writeOther(walk, at, value, key.length, viaOf(field, INDIRECT), field.type, key.name);
  } catch (error) {
    throw within(error, key.name);
  }
}

/** The writer of an array type. `item` is for a `writeItem` that serves many types. */
export function listWriter(type: Type, writeItem: GeneralWriter, item?: Type): Writer {
  return (walk, at, value, keyLength, via) => {
    if (!isOrdinaryArray(value) || entityPath?.takes(walk, value))
      return writeOther(walk, at, value, keyLength, via, type);
    at = openList(walk, at, keyLength);
    let index = 0;
    try {
      for (; index < value.length; index++)
        at = room(writeItem(walk, at, value[index], 0, (via & AS_KEY) as Via, item, index));
    } catch (error) {
      throw within(error, index);
    }
    return closeList(walk, at);
  };
}

export const openObject = /* @__PURE__ */ withBuffer((bytes, view) => (walk: Walk, at: number): number => {
  bytes[at] = 123;
  if (walk.id === 0) return room(at + 1);
  view.setUint32(at + 1, 0x64692422, true);
  view.setUint16(at + 5, 0x3a22, true);
  return room(putId(at + 7, walk.id));
});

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
