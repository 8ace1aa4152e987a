import type { Field, ObjectType, Type } from "../descriptors.js";
import { type Kept, keptIn } from "../kept-keys.js";
import { isBson } from "../libraries/bson.js";
import type { OrmAdapter } from "../libraries/library.js";
import { bound } from "../registry.js";
import { ANY } from "../builtin-types.js";
import { isObject } from "./values.js";

type Members = Record<string, unknown>;

/** Reads a member without a query, and without taking `Object.prototype` for data. */
export function readMember(
  owner: object,
  name: string,
  field: Field | undefined,
  orm: OrmAdapter | undefined,
): unknown {
  if (field?.given !== undefined) return field.given;
  if (field?.privateTo) {
    const { constructor, privates } = bound(field.privateTo);
    return owner instanceof constructor ? privates?.[name]?.get?.(owner) : undefined;
  }
  if (field?.loadedIn && field.loadedIn in owner) return (owner as Members)[field.loadedIn];
  if (field?.loadedIn || name === "__proto__") {
    const own: unknown = Object.getOwnPropertyDescriptor(owner, name)?.value;
    return own instanceof Promise ? undefined : own;
  }
  return orm ? orm.read(owner, name, field) : (owner as Members)[name];
}

/** The keys that are written after the fields: a dictionary's, or those that `unknownKeys: "keep"` saved. */
export function otherKeys(type: Type, value: object, orm: OrmAdapter | undefined): string[] {
  if (type.kind !== "object") return Object.keys(value);
  const { fields, excluded, index, indexKeys } = type;
  let keys = index ? (orm?.keys(value) ?? Object.keys(value)) : [];
  if (indexKeys) keys = keys.filter((key) => indexKeys.test(key));
  const kept = keptMembers(value, type);
  if (kept) keys = [...new Set([...keys, ...Object.keys(kept)])];
  if (fields.length === 0 && !excluded) return keys;
  return keys.filter(
    (key) => !excluded?.includes(key) && !fields.some((field) => field.name === key || field.key === key),
  );
}

/** The members that `unknownKeys: "keep"` saved when the object was parsed. */
export function keptMembers(value: object, type: ObjectType): Kept["members"] {
  return !type.index || (type.indexKeys ?? type.signatures) ? keptIn(value, type)?.members : undefined;
}

/** The fields that stand for the object in a cut. With no declared fields, a plain `id` or `_id` does. */
export function keyFields(type: Type, value: object, ordered?: readonly Field[], orm?: OrmAdapter): readonly Field[] {
  if (type.kind !== "object") return [];
  if (type.fields.length > 0) return (ordered ?? type.fields).filter(({ isKey }) => isKey);
  if (orm?.primaryKey) return orm.primaryKey(value).map((name) => ({ name, key: name, type: ANY, relation: "keyed" }));
  const name = ["id", "_id"].find((one) => {
    const key = (value as Members)[one];
    return key !== undefined && (!isObject(key) || isBson(key));
  });
  return name ? [{ name, key: name, type: ANY }] : [];
}
