import type { Settings } from "../../shared/options.js";
import { overLimit } from "../write/walk.js";
import { asciiReader } from "./ascii-text.js";

/*
 * All text is written as ASCII into one small buffer that never moves or grows, so the optimizer can treat it as a
 * constant and it stays in the processor's cache. When it fills up, it is appended to a string. Anything else is
 * spliced in at that point. Every value is followed by a comma, and a closing bracket overwrites the last one.
 */

const FULL = 16_384;

/** How much may be written between two calls of `room`. */
export const SLACK = 4096;

export const COMMA = 44;

export const bytes = /* @__PURE__ */ new Uint8Array(FULL + SLACK);
export const view = /* @__PURE__ */ (() => new DataView(bytes.buffer))();
const readAscii = /* @__PURE__ */ asciiReader(bytes);

interface Output {
  readonly settings: Settings;
  text: string;
  /** Of all that is not in the buffer, with what earlier parts of a stream held. */
  length: number;
  /** Positions in the buffer, each followed by the text that goes there. */
  splices: (number | string)[] | undefined;
}

let output: Output | undefined;

/**
 * Runs `write`, which gives the position after its last byte, and returns all that it wrote. `before` is the length
 * of the document so far.
 */
export function collect(settings: Settings, write: () => number, before = 0): string {
  // A getter or `toJSON` can start a document in the middle of another.
  const outer = output;
  const outerBytes = outer && bytes.slice();
  const own: Output = (output = { settings, text: "", length: before, splices: undefined });
  try {
    drain(own, write());
    return own.text;
  } finally {
    output = outer;
    if (outerBytes) bytes.set(outerBytes);
  }
}

/** How much of the document is written, up to `at`. */
export function lengthAt(at: number): number {
  return (output as Output).length + at;
}

/** Empties the buffer if it is nearly full. The last byte stays, since a bracket may yet overwrite it. */
export function room(at: number): number {
  return at < FULL ? at : flush(at);
}

function flush(at: number): number {
  drain(output as Output, at - 1);
  bytes[0] = bytes[at - 1] as number;
  return 1;
}

function drain(own: Output, end: number): void {
  count(own, end);
  const chunk = readAscii(end);
  const { splices } = own;
  let text = "";
  let from = 0;
  if (splices) {
    for (let index = 0; index < splices.length; index += 2) {
      text += chunk.slice(from, (from = splices[index] as number)) + (splices[index + 1] as string);
    }
    own.splices = undefined;
  }
  own.text += text + chunk.slice(from);
}

function count(own: Output, length: number): void {
  if ((own.length += length) > own.settings.maxLength) throw overLimit(own.settings, "maxLength");
}

/** Puts text that is not short ASCII at `at`, where it takes no room in the buffer. */
export function splice(at: number, text: string): void {
  const own = output as Output;
  count(own, text.length);
  (own.splices ??= []).push(at, text);
}

export function unsplice(): void {
  const own = output as Output;
  own.length -= (own.splices?.splice(-2)[1] as string).length;
}

export function putAscii(at: number, text: string): number {
  for (let index = 0; index < text.length; index++) bytes[at + index] = String.prototype.charCodeAt.call(text, index);
  return at + text.length;
}

export function closeBracket(at: number, isList: boolean): number {
  if (bytes[at - 1] === COMMA) at--;
  bytes[at] = isList ? 93 : 125;
  bytes[at + 1] = COMMA;
  return room(at + 2);
}
