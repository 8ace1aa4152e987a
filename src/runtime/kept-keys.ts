import type { ObjectType } from "./descriptors.js";

/** The non-enumerable property in which `unknownKeys: "keep"` leaves what the type does not declare. */
export const KEPT: unique symbol = /* @__PURE__ */ Symbol.for("cyclesafe.kept");

export interface Kept {
  /** See `ownerName`. */
  readonly owner: string;
  /** What a JSON document held, by key. */
  readonly members?: Readonly<Record<string, unknown>>;
  /** What an XML document held. */
  readonly elements?: unknown;
}

function ownerName(type: ObjectType): string {
  return type.class?.id ?? type.name;
}

export function keep(value: object, type: ObjectType, kept: Omit<Kept, "owner">): void {
  Object.defineProperty(value, KEPT, { value: { ...kept, owner: ownerName(type) }, configurable: true });
}

/** What was kept when the value was read as this type. A view of the type writes none of it. */
export function keptIn(value: object, type: ObjectType): Kept | undefined {
  const kept = (value as { [KEPT]?: Kept })[KEPT];
  return kept?.owner === ownerName(type) ? kept : undefined;
}
