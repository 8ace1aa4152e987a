/*
 * `cycles: "null"` and System.Text.Json's `IgnoreCycles` write null for an object that is met inside itself. This file
 * accepts such a null, a cut, even where the type does not allow null.
 */
import { remember } from "../../shared/memo.js";
import type { Type } from "../descriptors.js";
import { isAssignable } from "./expect/assignable.js";
import type { Draft, Slot } from "./draft.js";
import type { Expected } from "./expect/expected.js";
import { identityOf, isKindOf } from "./expect/subtypes.js";

/** Marks a cut element or entry, which is then removed. */
export const CUT: unique symbol = /* @__PURE__ */ Symbol("cut");

/** Tells a null that cuts a loop from one that is only wrong. */
export class Cuts {
  /** Without these answers, a null at each level of a deep document would take quadratic time. */
  readonly #known = new Map<Expected, Map<Draft, boolean>>();

  /** Whether an object that encloses the slot has the slot's type, so that a null here could be a cut. */
  isPossibleAt({ parent, expected }: Slot): boolean {
    // NaN and an invalid Date are written as null too, and must not vanish.
    const isAmbiguous = expected.leaves.some(({ kind }) => kind === "number" || kind === "date");
    if (isAmbiguous || expected.compounds.length === 0) return false;
    const known = remember(this.#known, expected, () => new Map<Draft, boolean>());
    const passed: Draft[] = [];
    let answer: boolean | undefined;
    for (let draft: Draft | undefined = parent; draft && answer === undefined; draft = draft.parent) {
      const { type } = draft;
      answer = known.get(draft) ?? (expected.compounds.some((one) => canBeSame(type, one)) || undefined);
      passed.push(draft);
    }
    for (const draft of passed) known.set(draft, answer ?? false);
    return answer ?? false;
  }
}

function canBeSame(outer: Type, declared: Type): boolean {
  const [one, other] = [identityOf(outer), identityOf(declared)];
  if (isKindOf(one, other)) return true;
  // A view of an entity can be that entity. Both must be able to loop, or `{ id }` would match anything with an id.
  const isEntity = (type: Type): boolean =>
    type.kind === "object" && type.tracked === true && type.fields.some(({ isKey }) => isKey);
  return isEntity(one) && isEntity(other) && (isAssignable(one, other) || isAssignable(other, one));
}

/** What a cut is read as. Lists and dictionaries drop it. A field or a tuple keeps the null. */
export function cutAt({ parent, index }: Slot): typeof CUT | null {
  const { type } = parent;
  const isPair = type.kind === "tuple" && parent.parent?.type.kind === "map" && !parent.parent.mapKeys;
  if (type.kind === "tuple" ? !isPair : type.kind === "converted" || parent.members?.[index]?.field) return null;
  parent.hasCuts = true;
  return CUT;
}

export function removeCuts({ type, values }: Draft): void {
  if (type.kind !== "list") return;
  let length = 0;
  for (const value of values) if (value !== CUT) values[length++] = value;
  values.length = length;
}
