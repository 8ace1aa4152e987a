/** An ObjectId often stands where a document is declared, and it has an `id` and an `_id` of its own. */
export function isBson(value: object): boolean {
  return "_bsontype" in value && "toExtendedJSON" in value;
}

export interface ObjectId {
  readonly toJSON: () => unknown;
  /** Copies its twelve bytes. */
  serializeInto(bytes: Uint8Array, at: number): unknown;
}

export function isObjectId(value: object): value is ObjectId {
  return (value as { _bsontype?: unknown })._bsontype === "ObjectId" && isBson(value) && "serializeInto" in value;
}
