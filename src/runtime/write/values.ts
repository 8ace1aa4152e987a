/** A value that has no members. Each format spells it in its own way. */
export type Leaf = string | number | boolean | bigint | null | Date | Uint8Array;

export type Shape = "list" | "map" | "leaf" | "error" | "object";

/** Tags, unlike `instanceof`, also hold for values from another realm, such as Node's own inside Jest. */
export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** What `JSON.stringify` leaves out of an object, and writes as null in a list. */
export function isAbsent(value: unknown): boolean {
  return value === undefined || typeof value === "function" || typeof value === "symbol";
}

/** What an object is, whatever was declared. */
export function shapeOf(value: object): Shape {
  if (Array.isArray(value)) return "list";
  const tag = tagOf(value);
  if (tag === "Object") return value instanceof Error ? "error" : "object";
  if (/^(Date|Uint8Array|(Shared)?ArrayBuffer|DataView|String|Number|Boolean|BigInt)$/.test(tag)) return "leaf";
  if (tag === "Set" || ArrayBuffer.isView(value)) return "list";
  return tag === "Map" ? "map" : tag === "Error" || value instanceof Error ? "error" : "object";
}

/** For an object whose shape is "leaf". */
export function toLeaf(value: object): Leaf {
  const tag = tagOf(value);
  if (tag === "Date" || tag === "Uint8Array") return value as Date | Uint8Array;
  return bytesOf(value) ?? (value.valueOf() as Leaf);
}

/** The bytes of a buffer or of any view of one, not copied. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return isObject(value) && tagOf(value).endsWith("ArrayBuffer") ? new Uint8Array(value as ArrayBuffer) : undefined;
}
