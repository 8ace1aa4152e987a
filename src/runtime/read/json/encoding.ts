import { Failure } from "../../failure.js";
import type { Settings } from "../../../shared/options.js";
import { bytesOf } from "../../write/values.js";
import { pastLimit } from "../document/limits.js";
import { lineAndColumn } from "../document/position.js";

/** The text of a document, without its byte order mark. */
export function textOf(input: unknown, settings: Settings): string {
  const text =
    typeof input === "string"
      ? input.startsWith("\uFEFF")
        ? input.slice(1)
        : input
      : decode(inputBytes(input), settings);
  if (text.length > settings.maxLength) throw pastLimit(settings, "maxLength");
  return text;
}

function inputBytes(input: unknown): Uint8Array {
  const bytes = bytesOf(input);
  if (bytes) return bytes;
  const found = typeof input === "object" && input ? "an object. If it is parsed already, pass its text" : typeof input;
  throw new Failure("invalid", `parse() takes a string or bytes, but was given ${input === null ? "null" : found}.`);
}

/** JSON starts with an ASCII character, so zero bytes tell the encoding where no mark does. */
function encodingOf([a, b, c, d]: Uint8Array): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0 && (b === 0 || (a === 0xff && b === 0xfe)))) {
    throw new Failure("invalid", "The input is UTF-32, or is not text. Save it as UTF-8 or UTF-16.");
  }
  if ((a === 0xfe && b === 0xff) || a === 0) return "UTF-16BE";
  return (a === 0xff && b === 0xfe) || b === 0 ? "UTF-16LE" : "UTF-8";
}

function decode(bytes: Uint8Array, settings: Settings): string {
  const encoding = encodingOf(bytes);
  const { maxLength } = settings;
  if (bytes.length > maxLength + 3 && fewestCharacters(bytes, encoding, maxLength) > maxLength + 1) {
    throw pastLimit(settings, "maxLength");
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if ((error as Error).name !== "TypeError") throw new Failure("limit", "The input is longer than a string can be.");
    const before = validStart(bytes, encoding);
    const advice = "It is cut short, or in a code page such as Windows-1252. Save it as UTF-8.";
    throw new Failure("invalid", `The input is not ${encoding} at ${lineAndColumn(before, before.length)}. ${advice}`);
  }
}

/** A lower bound of the decoded length, so that an oversized text is never decoded. Counting stops past `limit`. */
function fewestCharacters(bytes: Uint8Array, encoding: string, limit: number): number {
  if (encoding !== "UTF-8") return bytes.length / 2;
  if (bytes.length > 3 * limit + 3) return Infinity;
  let count = 0;
  for (let at = 0; at < bytes.length && count <= limit + 1; at++) if (((bytes[at] as number) & 0xc0) !== 0x80) count++;
  return count;
}

/** The text before the first invalid byte. That decodes as U+FFFD, so skip any U+FFFD that is really in the input. */
function validStart(bytes: Uint8Array, encoding: string): string {
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const spelling = { "UTF-8": [0xef, 0xbf, 0xbd], "UTF-16LE": [0xfd, 0xff] }[encoding] ?? [0xff, 0xfd];
  let at = 0;
  for (let offset = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0xfffd && spelling.some((byte, index) => bytes[offset + index] !== byte)) break;
    const isSurrogate = code >> 11 === 0x1b;
    offset += encoding !== "UTF-8" || isSurrogate ? 2 : code < 0x80 ? 1 : code < 0x800 ? 2 : 3;
  }
  return text.slice(0, at).replace(/^\uFEFF/, "");
}
