import { bytes, COMMA, splice, withBuffer } from "./buffer.js";

const QUOTE = 34;
const BACKSLASH = 92;

/** Past this length, native code scans a string faster than a loop copies it. */
export const MAX_COPIED = 64;

/** Past this length, `JSON.stringify` escapes a string faster than a regular expression finds that it need not. */
const MAX_SCANNED = 256;

// eslint-disable-next-line no-control-regex -- these are the characters that JSON escapes
const NEEDS_ESCAPE = /[\0-\x1f"\\\ud800-\udfff]/;

/**
 * Short ASCII that needs no escape is copied, four characters at a time. All other text is spliced in, escaped by
 * native code if need be.
 *
 * V8 has a dozen kinds of string. Once `value.charCodeAt` has met five of them, as it does in any real app, the method
 * is looked up for each character, which halves the speed. So does keeping it in a variable of an ES module. Only
 * `String.prototype.charCodeAt.call` is always compiled to a plain load.
 */
export const putString = /* @__PURE__ */ withBuffer((bytes, view) => (at: number, value: string): number => {
  const { length } = value;
  if (length > MAX_COPIED) return spliceString(at, value);
  let index = 0;
  for (; index + 4 <= length; index += 4) {
    const first = String.prototype.charCodeAt.call(value, index);
    const second = String.prototype.charCodeAt.call(value, index + 1);
    const third = String.prototype.charCodeAt.call(value, index + 2);
    const fourth = String.prototype.charCodeAt.call(value, index + 3);
    const word = first | (second << 8) | (third << 16) | (fourth << 24);
    if ((first | second | third | fourth) > 127 || needsEscape(word)) return spliceString(at, value);
    view.setUint32(at + 1 + index, word, true);
  }
  for (; index < length; index++) {
    const code = String.prototype.charCodeAt.call(value, index);
    if (code < 32 || code > 127 || code === QUOTE || code === BACKSLASH) return spliceString(at, value);
    bytes[at + 1 + index] = code;
  }
  bytes[at] = QUOTE;
  view.setUint16(at + length + 1, QUOTE | (COMMA << 8), true);
  return at + length + 3;
});

/** A subtraction sets the top bit of each ASCII byte that is a control character, a quote or a backslash. */
function needsEscape(word: number): boolean {
  return (
    (((word - 0x20202020) | ((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & 0x80808080) !== 0
  );
}

function spliceString(at: number, value: string): number {
  if (value.length > MAX_SCANNED || NEEDS_ESCAPE.test(value)) splice(at, JSON.stringify(value));
  else {
    bytes[at++] = QUOTE;
    splice(at, value);
    bytes[at++] = QUOTE;
  }
  bytes[at] = COMMA;
  return at + 1;
}
