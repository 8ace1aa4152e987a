import type { Field, ObjectType } from "../../runtime/descriptors.js";
import { encodeName } from "../names.js";

/** A field, with the class or interface in whose namespace it is. */
export interface Placed {
  readonly field: Field;
  readonly name: string;
  /** Undefined for the type's own. */
  readonly base: ObjectType | undefined;
}

/** The bases of a type, nearest first. `Pick<Order, …>` has the bases of `Order`. */
export function basesOf(type: ObjectType): ObjectType[] {
  const next = type.viewOf ?? type.base;
  const object = next?.kind === "converted" ? next.source : next;
  if (object?.kind !== "object") return [];
  return type.viewOf ? basesOf(object) : [object, ...basesOf(object)];
}

/** DataContractSerializer's order: base types first, and within one type by `order=` (none first), then by name. */
export function placeFields(type: ObjectType): Placed[] {
  const bases = basesOf(type);
  return type.fields
    .map((field) => {
      const level = bases.findLastIndex(({ fields }) => fields.some(({ name }) => name === field.name));
      return { field, name: encodeName(field.key), base: bases[level], level };
    })
    .sort((a, b) => b.level - a.level || (a.field.order ?? -1) - (b.field.order ?? -1) || (a.name < b.name ? -1 : 1));
}
