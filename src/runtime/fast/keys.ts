import type { StoredKey } from "../layout.js";
import { view, withBuffer } from "./buffer.js";

/** Reads each eight ASCII characters as one double. None of those is a NaN, so storing it gives the same bytes back. */
export function storedKey(name: string, text: string): StoredKey {
  const words = Array.from({ length: Math.ceil(text.length / 8) }, (_, word) => {
    const codes = Uint8Array.from({ length: 8 }, (_, index) => text.charCodeAt(word * 8 + index) || 32);
    return new DataView(codes.buffer).getFloat64(0, true);
  });
  const [first = 0, second = first, ...rest] = words;
  return { name, length: text.length, first, second, rest };
}

/** What the words have to spare is overwritten by the value. */
export const putKey = /* @__PURE__ */ withBuffer((_bytes, view) => (at: number, key: StoredKey): number => {
  view.setFloat64(at, key.first, true);
  view.setFloat64(at + 8, key.second, true);
  if (key.length > 16) putRest(at + 16, key);
  return at + key.length;
});

function putRest(at: number, { rest }: StoredKey): void {
  for (let index = 0; index < rest.length; index++) view.setFloat64(at + 8 * index, rest[index] as number, true);
}
