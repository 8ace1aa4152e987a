import type { Field, ObjectType } from "../descriptors.js";
import { keptIn } from "../kept-keys.js";
import type { Context } from "../withheld/context.js";
import { declaredRules } from "../withheld/rules.js";
import { isWithheldBy } from "../withheld/withholding.js";
import { keyListOf, unlistedIn } from "../withheld/unlisted.js";
import type { Members } from "../write/stand-in.js";
import { shapeOf } from "../write/values.js";

/** Whether a tag has the field sent although native code would not see it, as `include` does for a getter. */
function isAskedFor({ included, loadedIn, ref, key, name }: Field): boolean {
  return included ?? (loadedIn !== undefined && (ref !== undefined || key !== name));
}

function isUndeclared(type: ObjectType, key: string, context: Context | undefined): boolean {
  if (isWithheldBy(type, key, context) || type.optedOut?.includes(key)) return false;
  return !type.fields.some((one) => one.name === key || one.key === key || (one.loadedIn === key && isAskedFor(one)));
}

/** MikroORM's `serializedName` renames a member of an entity, but `{ ...entity }` is sent with the member's own name. */
function keepsName(type: ObjectType, field: Field, keys: readonly string[]): boolean {
  const { name, key } = field;
  if (key === name || !keys.includes(name) || keys.includes(key)) return false;
  return declaredRules(type, name, field).some(({ alias, sparesCopies }) => sparesCopies && alias === key);
}

/** What native code sees of an object are its own enumerable properties, declared or not. */
export function membersOf(type: ObjectType, value: object, context: Context | undefined): Members {
  const keys = Object.keys(value);
  const kept = Object.keys(keptIn(value, type)?.members ?? {});
  const isUnseen = (field: Field): boolean =>
    !keys.includes(field.name) && !keys.includes(field.key) && !isAskedFor(field);
  const named = type.fields.filter((field) => keepsName(type, field, keys));
  return {
    fields:
      named.length > 0 ? type.fields.map((one) => (named.includes(one) ? { ...one, key: one.name } : one)) : undefined,
    unlisted:
      shapeOf(value) === "error" ? unlistedIn(type, value) : type.fields.filter(isUnseen).map(({ name }) => name),
    rest: type.isClosed ? [] : [...new Set([...keys, ...kept])].filter((key) => isUndeclared(type, key, context)),
  };
}

export function hasOnlyDeclared(type: ObjectType, value: object): boolean {
  const list = keyListOf(type, value);
  if (list.standIn === undefined) {
    const { fields, unlisted, rest } = membersOf(type, value, undefined);
    list.standIn = !fields && rest.length === 0 && unlisted;
  }
  return list.standIn !== false && !list.standIn.some((name) => name in value);
}
