import { remember } from "../../shared/memo.js";
import type { Segment } from "../failure.js";
import { bytes, closeBracket, collect, COMMA, putAscii, room, splice } from "../fast/buffer.js";
import { putDate } from "../fast/dates.js";
import { putKey, storedKey } from "../fast/keys.js";
import { putNumber } from "../fast/numbers.js";
import { MAX_COPIED, putString } from "../fast/strings.js";
import { putBoolean } from "../fast/writers.js";
import type { StoredKey } from "../layout.js";
import { DEFAULTS } from "../settings.js";

/*
 * Writes the very text that `JSON.stringify` would. Native code takes ten times as long over a Date, and so this pays
 * for plain objects, arrays and Dates. Any other value is left to native code.
 */

const COLON = 58;

/** Deeper levels are left to native code, which also reports a loop. */
const MAX_DEPTH = 64;

export interface Key {
  readonly name: string;
  /** Undefined unless it is short ASCII that needs no escape. */
  readonly stored: StoredKey | undefined;
  /** The key that followed it last, and so likely will again. */
  next: Key | undefined;
}

const MAX_KEYS = 10_000;

/** The keys that plans have. A copy that was made by those plans has them too. */
const keys = /* @__PURE__ */ new Map<string, Key>();

export function keyFor(name: string): Key {
  if (keys.size >= MAX_KEYS) keys.clear();
  return remember(keys, name, () => ({ name, stored: storedKeyOf(name), next: undefined }));
}

function storedKeyOf(name: string): StoredKey | undefined {
  return name.length <= MAX_COPIED && /^[ !#-[\]-~]*$/.test(name) ? storedKey(name, `"${name}":`) : undefined;
}

/** Its `next` is the first key of the last object. */
const START: Key = { name: "", stored: undefined, next: undefined };

function putName(at: number, { name, stored }: Key): number {
  if (stored) return putKey(at, stored);
  at = putString(at, name);
  bytes[at - 1] = COLON;
  return at;
}

export function openBracket(at: number, key: Key | undefined, isList: boolean): number {
  if (key) at = putName(at, key);
  bytes[at] = isList ? 91 : 123;
  return room(at + 1);
}

function isWrittenHere(value: unknown, depth: number): boolean {
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean" || value === null)
    return true;
  if (typeof value !== "object") return false;
  const { constructor, toJSON } = value as { constructor: unknown; toJSON: unknown };
  if (constructor === Date)
    return (
      value instanceof Date && toJSON === Date.prototype.toJSON && value.toISOString === Date.prototype.toISOString
    );
  if (toJSON !== undefined || depth > MAX_DEPTH) return false;
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}

function putValue(at: number, value: unknown, depth: number): number {
  if (typeof value === "string") return putString(at, value);
  if (typeof value === "number") return putNumber(at, value);
  if (typeof value === "boolean") return putBoolean(at, value);
  if (value === null) return putAscii(at, "null,");
  if (value instanceof Date) return putDate(at, value);
  return Array.isArray(value)
    ? putList(at, value, depth + 1)
    : putObject(at, value as Record<string, unknown>, depth + 1);
}

function putList(at: number, list: readonly unknown[], depth: number): number {
  at = openBracket(at, undefined, true);
  for (let index = 0, { length } = list; index < length; index++) at = putElement(at, index, list[index], depth);
  return closeBracket(at, true);
}

function putObject(at: number, object: Record<string, unknown>, depth: number): number {
  at = openBracket(at, undefined, false);
  let key = START;
  for (const name in object) {
    if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
    const { next } = key;
    key = next !== undefined && next.name === name ? next : keyAfter(key, name);
    at = putMember(at, key, object[name], depth);
  }
  return closeBracket(at, false);
}

function keyAfter(previous: Key, name: string): Key {
  const known = keys.get(name);
  return known ? (previous.next = known) : { name, stored: undefined, next: undefined };
}

export function putMember(at: number, key: Key, value: unknown, depth: number): number {
  if (typeof value === "string") return room(putString(putName(at, key), value));
  if (typeof value === "number") return room(putNumber(putName(at, key), value));
  return isWrittenHere(value, depth)
    ? room(putValue(putName(at, key), value, depth))
    : putNatively(at, key.name, value);
}

export function putElement(at: number, index: Segment, value: unknown, depth: number): number {
  if (isWrittenHere(value, depth)) return room(putValue(at, value, depth));
  const member = nativeMember(index, value);
  return putText(at, member ? member.slice(member.indexOf(":") + 1) : "null");
}

/** `"name":value`, or nothing. With the name around it, a `toJSON` gets its usual argument. */
function nativeMember(name: Segment, value: unknown): string {
  return value === undefined ? "" : JSON.stringify({ [name]: value }).slice(1, -1);
}

function putNatively(at: number, name: string, value: unknown): number {
  const member = nativeMember(name, value);
  return member ? putText(at, member) : at;
}

function putText(at: number, text: string): number {
  splice(at, text);
  bytes[at] = COMMA;
  return room(at + 1);
}

/** Only while `isJsonUnpatched`. */
export function jsonText(value: unknown): string | undefined {
  if (!isWrittenHere(value, 0)) return JSON.stringify(value);
  // The text ends before the comma that follows every value.
  return collect({ ...DEFAULTS, maxLength: Infinity }, () => putValue(0, value, 0) - 1);
}
