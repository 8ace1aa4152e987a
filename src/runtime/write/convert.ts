import type { ConvertedType } from "../descriptors.js";
import { bound } from "../registry.js";

/** A `toJSON` can start a walk of its own, which has to know that these are still being written. */
const converting: unknown[] = [];

export function isConverting(value: unknown): boolean {
  return converting.includes(value);
}

export function canConvert({ codec }: ConvertedType, value: unknown): boolean {
  return codec !== undefined || typeof (value as { toJSON?: unknown }).toJSON === "function";
}

export function convert({ codec }: ConvertedType, value: unknown, key: string): unknown {
  converting.push(value);
  try {
    return codec ? bound(codec)().encode(value) : (value as { toJSON(key: string): unknown }).toJSON(key);
  } finally {
    converting.pop();
  }
}
