import type { Field, LiteralType, Type, UnionType } from "./descriptors.js";

/* Short ways to write the commonest descriptors, which keep generated modules small. */

/** A value, such as `"paid"`, stands for its literal type. */
type ShortType = Type | LiteralType["value"];

function typeOf(type: ShortType): Type {
  return typeof type === "object" ? type : { kind: "literal", name: JSON.stringify(type), value: type };
}

type ShortField = readonly [name: string, type: ShortType, rest?: Partial<Field>];

export function objectOf(name: string, fields: readonly ShortField[], rest?: object): object {
  return {
    kind: "object",
    name,
    fields: fields.map(([name, type, rest]) => ({ name, key: name, type: typeOf(type), ...rest })),
    ...rest,
  };
}

/** A `Struct`, whose layout `link` fills in. */
export function structOf(name: string, fields: readonly ShortField[], rest?: object): object {
  return objectOf(name, fields, { layout: undefined, order: [], ...rest });
}

export function unionOf(name: string, members: readonly ShortType[], rest?: object): UnionType {
  return { kind: "union", name, members: members.map(typeOf), ...rest };
}
