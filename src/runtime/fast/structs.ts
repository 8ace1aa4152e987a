import type { Field } from "../descriptors.js";
import { discriminatorOf } from "../discriminators.js";
import { within } from "../failure.js";
import type { KeyField, Layout, StoredKey } from "../layout.js";
import { listed } from "../withheld/unlisted.js";
import { readMember } from "../write/members.js";
import { AS_BARE_KEY, AS_KEY, type Extent, type Via, type Walk } from "../write/walk.js";
import { admits, MAX_NESTING } from "./guards.js";
import { storedKey } from "./keys.js";

/* What the writers and copiers of structs share. A struct is an object type with a `Layout`. */

/** In place of an `Extent`: the value is not for the fast path. */
export const UNUSUAL = -4;

/**
 * Checks a value and applies the cycle policy to it. The caller reads the last three from the value, since each
 * generated function meets few classes and so reads them faster than this one could.
 */
export function enter(
  walk: Walk,
  layout: Layout,
  value: unknown,
  via: Via,
  constructor: unknown,
  toJSON: unknown,
  kept: unknown,
): Extent | typeof UNUSUAL {
  const isAdmitted = (constructor === layout.admitted && toJSON === layout.admittedToJSON) || admit(layout, value);
  if (!isAdmitted || kept !== undefined || walk.depth > MAX_NESTING) return UNUSUAL;
  if (walk.standIn?.isAsDeclared(layout.type, value as object) === false) return UNUSUAL;
  return walk.enter(layout.type, value, layout.tracked, via);
}

export function admit(layout: Layout, value: unknown): boolean {
  if (!admits(layout.type, value)) return false;
  if (layout.keys.length === 0) prepare(layout);
  return true;
}

export function prepare(layout: Layout): void {
  const { type } = layout;
  const discriminator = discriminatorOf(type);
  layout.keys = type.fields.map(({ name, key }) => storedKey(name, `"${key}":`));
  if (discriminator !== undefined)
    layout.typeMember = storedKey("", `"${type.discriminatorKey ?? "$type"}":${JSON.stringify(discriminator)},`);
  layout.keyFields = type.fields.flatMap((field, index) => {
    const types = field.type.kind === "union" ? field.type.members : [field.type];
    const isScalar = types.every(({ kind }) => kind !== "converted");
    return field.isKey
      ? { field, key: layout.keys[index] as StoredKey, isScalar, isPrivate: field.privateTo !== undefined }
      : [];
  });
}

export function viaOf({ ref }: Pick<Field, "ref">, usual: Via): Via {
  return ref === undefined ? usual : ref === "bare" ? AS_BARE_KEY : AS_KEY;
}

/** What the fields of an object that is cut to its key are read from. */
export function stubDataOf({ type }: Layout, value: object): object {
  return type.hasUnlisted ? listed(type, value as Record<string, unknown>, -1) : value;
}

export function readKey(value: object, data: object, { field, isPrivate, key }: KeyField): unknown {
  try {
    return isPrivate ? readMember(value, key.name, field, undefined) : (data as Record<string, unknown>)[key.name];
  } catch (error) {
    throw within(error, key.name);
  }
}

/** The value of the first key field, or undefined unless every key field has a value. */
export function wholeKey({ keyFields }: Layout, value: object, data: object): unknown {
  let first: unknown;
  for (let index = 0; index < keyFields.length; index++) {
    const member = readKey(value, data, keyFields[index] as KeyField);
    if (member === undefined || member === null) return undefined;
    if (index === 0) first = member;
  }
  return first;
}
