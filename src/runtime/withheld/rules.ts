import { remember } from "../../shared/memo.js";
import type { BoundModel, Field, Handle, ObjectType, Type } from "../descriptors.js";
import { libraries, type Rule, type Rules } from "../libraries/library.js";
import { findBound, untilNextBinding } from "../registry.js";

/** What each library says of a class or schema. */
export function rulesOf(model: object | undefined): Rules[] {
  const found: Rules[] = [];
  if (!model) return found;
  for (const library of libraries()) {
    const rules = library.rulesOf(model);
    if (rules) found.push(rules);
  }
  return found;
}

/** The class or schema behind a handle, if its file has loaded. */
export function modelOf(handle: Handle<BoundModel> | undefined): object | undefined {
  const bound = handle && findBound(handle);
  return bound && (bound.model ?? bound.constructor);
}

/** What the libraries say of a member, as far as its type tells which models it comes from. */
export function declaredRules(owner: ObjectType, name: string, field?: Field): Rule[] {
  return [owner.class, ...(field?.models ?? [])]
    .flatMap((handle) => rulesOf(modelOf(handle)))
    .flatMap((rules) => rules.of(name) ?? [])
    .filter(({ hidden }) => !(hidden && field?.included));
}

const handlesByType = /* @__PURE__ */ new WeakMap<ObjectType, readonly Handle<BoundModel>[]>();

/** The models that the type's fields come from. A row can also have those of their members that its type leaves out. */
export function modelHandlesOf(type: ObjectType): readonly Handle<BoundModel>[] {
  return remember(handlesByType, type, () => [...new Set(type.fields.flatMap(({ models }) => models ?? []))]);
}

let withInnerRules: WeakMap<ObjectType, boolean> | undefined;

/** Whether a field's model has rules for what the field holds, as it has for a subdocument or a `ref`. */
export function hasInnerRules(type: ObjectType): boolean {
  if (!type.hasModels) return false;
  if (!withInnerRules) untilNextBinding(() => (withInnerRules = undefined));
  return remember((withInnerRules ??= new WeakMap()), type, () =>
    type.fields.some((field) => field.models && declaredRules(type, field.name, field).some(({ inner }) => inner)),
  );
}

export function hasCodec(type: Type): boolean {
  return type.kind === "converted" && type.codec !== undefined;
}

/** A codec and `ref` each say how the value is written, which beats a library's mask. */
export function hasOwnForm({ type, ref }: Field): boolean {
  return ref !== undefined || hasCodec(type);
}
