import { base64 } from "../write/base64.js";
import type { Leaf } from "../write/values.js";
import { putAscii } from "./buffer.js";
import { putDate } from "./dates.js";
import { putNumber } from "./numbers.js";
import { putString } from "./strings.js";

export function putLeaf(at: number, value: Leaf): number {
  if (typeof value === "string") return putString(at, value);
  if (typeof value === "number") return putNumber(at, value);
  if (typeof value === "bigint") return putString(at, String(value));
  if (value === null) return putAscii(at, "null,");
  if (typeof value === "boolean") return putAscii(at, value ? "true," : "false,");
  return "getTime" in value ? putDate(at, value) : putString(at, base64(value));
}
