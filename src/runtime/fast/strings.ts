import { bytes, COMMA, splice } from "./buffer.js";

const QUOTE = 34;
const BACKSLASH = 92;

/** Past this length, native code scans a string faster than a loop copies it. */
export const MAX_COPIED = 64;

// eslint-disable-next-line no-control-regex -- these are the characters that JSON escapes
const NEEDS_ESCAPE = /[\0-\x1f"\\\ud800-\udfff]/;

/** Short ASCII that needs no escape is copied. All other text is spliced in, escaped by native code if need be. */
export function putString(at: number, value: string): number {
  const { length } = value;
  if (length > MAX_COPIED) return spliceString(at, value);
  bytes[at] = QUOTE;
  for (let index = 0; index < length; index++) {
    const code = value.charCodeAt(index);
    if (code < 32 || code > 126 || code === QUOTE || code === BACKSLASH) return spliceString(at, value);
    bytes[at + 1 + index] = code;
  }
  bytes[at + length + 1] = QUOTE;
  bytes[at + length + 2] = COMMA;
  return at + length + 3;
}

function spliceString(at: number, value: string): number {
  if (NEEDS_ESCAPE.test(value)) splice(at, JSON.stringify(value));
  else {
    bytes[at++] = QUOTE;
    splice(at, value);
    bytes[at++] = QUOTE;
  }
  bytes[at] = COMMA;
  return at + 1;
}
