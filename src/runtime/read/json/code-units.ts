import { NodeBuffer } from "../../fast/ascii-text.js";
import { ReusedMemory } from "../reused-memory.js";

const SMALL = 1 << 16;

/** Room after the text: for a zero that ends every token, and for key comparisons that read past the end. */
const PADDING = 256;

export interface CodeUnits {
  readonly codes: Uint16Array;
  /** The same memory, for comparing two codes at once. */
  readonly view: DataView;
  readonly buffer: { write(text: string, encoding: "utf16le"): number } | undefined;
}

const reused = /* @__PURE__ */ new ReusedMemory<CodeUnits>();

function allocate(length: number): CodeUnits {
  const codes = new Uint16Array(length + PADDING);
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  const buffer = isLittleEndian ? NodeBuffer?.from(codes.buffer) : undefined;
  return { codes, view: new DataView(codes.buffer), buffer: buffer as CodeUnits["buffer"] };
}

/** The text as an array of codes, which is several times as fast to read as `charCodeAt`. Valid until the next call. */
export function codeUnitsOf(text: string): CodeUnits {
  const { length } = text;
  let units = reused.take();
  if (!units || units.codes.length < length + PADDING) units = allocate(Math.max(length, SMALL));
  // Safe to give back while in use: no user code runs during a scan, so no other scan can start.
  reused.give(units, units.codes.length > SMALL + PADDING);
  const { codes, buffer } = units;
  if (buffer) buffer.write(text, "utf16le");
  else for (let at = 0; at < length; at++) codes[at] = text.charCodeAt(at);
  codes[length] = 0;
  return units;
}
