import { NodeBuffer } from "../fast/ascii-text.js";

/** As many bytes as a call takes arguments without risk. A multiple of three needs no padding. */
const CHUNK = 8190;

export function base64(data: Uint8Array): string {
  if (NodeBuffer) return NodeBuffer.from(data.buffer, data.byteOffset, data.byteLength).toString("base64");
  let text = "";
  for (let at = 0; at < data.length; at += CHUNK) text += btoa(String.fromCharCode(...data.subarray(at, at + CHUNK)));
  return text;
}
