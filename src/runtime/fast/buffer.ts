import type { Settings } from "../../shared/options.js";
import { overLimit } from "../write/walk.js";
import { asciiReader } from "./ascii-text.js";

/*
 * All text is written as ASCII into one buffer that never moves or grows, so the optimizer can treat it as a constant.
 * When it fills up, it is appended to a string. Anything else is
 * spliced in at that point. Every value is followed by a comma, and a closing bracket overwrites the last one.
 */

/** Most responses fit, and so are one string with no parts to join. V8 is slower to make strings past 128 kB. */
const FULL = 120_000;

/** A document inside another has to set the outer one's bytes aside, so it uses only so many. */
const FULL_WHEN_NESTED = 8192;

/** How much may be written between two calls of `room`. */
export const SLACK = 4096;

export const COMMA = 44;

export const bytes = /* @__PURE__ */ new Uint8Array(FULL + SLACK);
export const view = /* @__PURE__ */ (() => new DataView(bytes.buffer))();
const readAscii = /* @__PURE__ */ asciiReader(bytes);

/**
 * Makes functions that see the buffer as parameters. V8 compiles those to constants, but not the variables of an ES
 * module or of a bundle, which it loads and checks again for each store.
 */
export function withBuffer<Made>(make: (bytes: Uint8Array, view: DataView) => Made): Made {
  return make(bytes, view);
}

interface Output {
  readonly settings: Settings;
  text: string;
  /** Of all that is not in the buffer, with what earlier parts of a stream held. */
  length: number;
  /** Positions in the buffer, each followed by the text that goes there. */
  splices: (number | string)[] | undefined;
}

let output: Output | undefined;
const limit = { full: FULL };

/**
 * Runs `write`, which gives the position after its last byte, and returns all that it wrote. `before` is the length
 * of the document so far.
 */
export function collect(settings: Settings, write: () => number, before = 0): string {
  // A getter or `toJSON` can start a document in the middle of another.
  const outer = output;
  const outerBytes = outer && bytes.slice(0, FULL_WHEN_NESTED + SLACK);
  const { full } = limit;
  if (outer) limit.full = FULL_WHEN_NESTED;
  const own: Output = (output = { settings, text: "", length: before, splices: undefined });
  try {
    drain(own, write());
    return own.text;
  } finally {
    output = outer;
    limit.full = full;
    if (outerBytes) bytes.set(outerBytes);
  }
}

/** How much of the document is written, up to `at`. */
export function lengthAt(at: number): number {
  return (output as Output).length + at;
}

/** Empties the buffer if it is nearly full. The last byte stays, since a bracket may yet overwrite it. */
export function room(at: number): number {
  return at < limit.full ? at : flush(at);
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

export const closeBracket = /* @__PURE__ */ withBuffer((bytes) => (at: number, isList: boolean): number => {
  if (bytes[at - 1] === COMMA) at--;
  bytes[at] = isList ? 93 : 125;
  bytes[at + 1] = COMMA;
  return room(at + 2);
});
