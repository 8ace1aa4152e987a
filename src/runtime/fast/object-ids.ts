import { isObjectId, type ObjectId } from "../libraries/bson.js";
import { isObject } from "../write/values.js";
import { withBuffer } from "./buffer.js";

/** The class of an ObjectId, once its `toJSON` has been seen to give the 24 hex digits of the id's bytes. */
export interface IdClass {
  readonly constructor: unknown;
  readonly toJSON: unknown;
}

export function idClassOf(value: object): IdClass | undefined {
  if (!isObjectId(value)) return undefined;
  const text = value.toJSON();
  if (typeof text !== "string" || text.length !== 24) return undefined;
  const idBytes = new Uint8Array(12);
  value.serializeInto(idBytes, 0);
  const isHex = idBytes.every(
    (byte, at) => digitsOf(byte) === (text.charCodeAt(2 * at) | (text.charCodeAt(2 * at + 1) << 8)),
  );
  return isHex ? { constructor: value.constructor, toJSON: value.toJSON } : undefined;
}

export function isOfClass(value: unknown, idClass: IdClass | undefined): value is ObjectId {
  if (idClass === undefined || !isObject(value)) return false;
  return value.constructor === idClass.constructor && (value as ObjectId).toJSON === idClass.toJSON;
}

/** Two hex digits, as a little-endian word. */
function digitsOf(byte: number): number {
  const halves = (byte >> 4) | ((byte & 15) << 8);
  // A half of ten or more carries into its fifth bit, and then moves on from ":" to "a".
  return halves + 0x3030 + (((halves + 0x0606) >> 4) & 0x0101) * 39;
}

/** Writes the digits with no string in between, which `toJSON` joins from twelve pieces. */
export const putObjectId = /* @__PURE__ */ withBuffer((bytes, view) => (at: number, id: ObjectId): number => {
  // The twelve bytes go where the last digits will, so each is read before it is overwritten.
  id.serializeInto(bytes, at + 13);
  bytes[at] = 0x22;
  for (let index = 0; index < 12; index++)
    view.setUint16(at + 1 + 2 * index, digitsOf(bytes[at + 13 + index] as number), true);
  view.setUint16(at + 25, 0x2c22, true);
  return at + 27;
});
