interface BufferLike {
  toString(encoding: "base64"): string;
  latin1Slice?(start: number, end: number): string;
}

/** Node's `Buffer`, looked up so that no bundler adds a stand-in for it. */
export const NodeBuffer = /* @__PURE__ */ Reflect.get(globalThis, "Buffer") as
  { from(buffer: ArrayBufferLike, offset?: number, length?: number): BufferLike } | undefined;

/** Gives a function that turns the first bytes into text. Node copies Latin-1 much faster than it decodes UTF-8. */
export function asciiReader(bytes: Uint8Array): (length: number) => string {
  const buffer = NodeBuffer?.from(bytes.buffer);
  if (buffer?.latin1Slice) return (length) => (buffer as Required<BufferLike>).latin1Slice(0, length);
  let decoder: TextDecoder | undefined;
  return (length) => (decoder ??= new TextDecoder()).decode(bytes.subarray(0, length));
}
