import { NodeBuffer } from "../../fast/ascii-text.js";

/** Takes base64 and base64url, with or without padding and line breaks. */
export function fromBase64(text: string): Uint8Array | undefined {
  let binary: string;
  try {
    binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** Converts bytes to the declared class. `bytes` has to span its whole buffer. */
export function bytesAs(platformClass: string | undefined, bytes: Uint8Array): unknown {
  switch (platformClass) {
    case "Buffer":
      return NodeBuffer ? NodeBuffer.from(bytes.buffer, 0, bytes.length) : bytes;
    case "ArrayBuffer":
      return bytes.buffer;
    case "DataView":
      return new DataView(bytes.buffer);
    case "SharedArrayBuffer": {
      const shared = new SharedArrayBuffer(bytes.length);
      new Uint8Array(shared).set(bytes);
      return shared;
    }
    default:
      return bytes;
  }
}
