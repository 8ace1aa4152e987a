import { remember } from "../../../shared/memo.js";
import type { ObjectType, Type } from "../../descriptors.js";
import { isAssignable } from "./assignable.js";
import { membersOf } from "./expected.js";

const overlaps = /* @__PURE__ */ new WeakMap<Type, WeakMap<Type, Type>>();

/** The type of the entry with this key, or undefined if no index signature covers the key. */
export function entryTypeOf({ signatures, index, indexKeys }: ObjectType, key: string): Type | undefined {
  if (!signatures) return indexKeys?.test(key) === false ? undefined : index;
  const types = signatures.filter(({ keys }) => keys?.test(key) !== false).map(({ type }) => type);
  return types.length > 0 ? types.reduce(overlapOf) : undefined;
}

/** A key that two signatures cover has to hold what both allow. */
function overlapOf(one: Type, other: Type): Type {
  if (isAssignable(one, other)) return one;
  if (isAssignable(other, one)) return other;
  const known = remember(overlaps, one, () => new WeakMap<Type, Type>());
  return remember(known, other, () => {
    const members = membersOf(one).flatMap((first) => membersOf(other).flatMap((second) => common(first, second)));
    return { kind: "union", name: `${one.name} & ${other.name}`, members };
  });
}

function common(one: Type, other: Type): Type[] {
  if (isAssignable(one, other)) return [one];
  if (isAssignable(other, one)) return [other];
  if (one.kind !== "object" || other.kind !== "object" || (one.class ?? other.class)) return [];
  const fields = [...one.fields, ...other.fields.filter(({ key }) => !one.fields.some((own) => own.key === key))].map(
    (field) => {
      const twin = other.fields.find(({ key }) => key === field.key) ?? field;
      const type = isAssignable(twin.type, field.type) ? twin.type : field.type;
      return { ...field, type, optional: field.optional && twin.optional };
    },
  );
  return [{ kind: "object", name: `${one.name} & ${other.name}`, anonymous: true, fields }];
}
