import type { StoredKey } from "../layout.js";
import { view } from "./buffer.js";

/** Reads each eight ASCII characters as one double. None of those is a NaN, so storing it gives the same bytes back. */
export function storedKey(name: string, text: string): StoredKey {
  const words = Array.from({ length: Math.ceil(text.length / 8) }, (_, word) => {
    const codes = Uint8Array.from({ length: 8 }, (_, index) => text.charCodeAt(word * 8 + index) || 32);
    return new DataView(codes.buffer).getFloat64(0, true);
  });
  return { name, length: text.length, head: words[0] as number, tail: words.slice(1) };
}

/** What the last word has to spare is overwritten by the value. */
export function putKey(at: number, { length, head, tail }: StoredKey): number {
  view.setFloat64(at, head, true);
  for (let from = 8; from < length; from += 8) view.setFloat64(at + from, tail[(from >> 3) - 1] as number, true);
  return at + length;
}
