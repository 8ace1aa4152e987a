import type { Field, Type } from "../../descriptors.js";
import { isAssignable } from "../expect/assignable.js";
import { type Draft, LOSS, type Mismatch } from "../draft.js";
import { expect } from "../expect/expected.js";
import { missing } from "./fields.js";
import { type Layout, layoutOf } from "../expect/layout.js";
import type { Reading } from "../reading.js";

/**
 * Stops a union member from matching too easily. Relations may be absent, so `{ name, entries: Entry[] }` would accept
 * any object with a `name`, even a faulty one that was meant for another member. So if an object lacks the relation and
 * also has unknown keys, it needs a field that rules out the other members.
 */
export function checkAgainstRivals(reading: Reading, draft: Draft, layout: Layout): Mismatch | undefined {
  const { type, declared, trial, branch } = draft;
  const [lacking] = layout.unloaded;
  if (!lacking || !declared || declared.compounds.length < 2 || draft.stub || type.kind !== "object") return undefined;
  // Classes get no such penalty: if two fit equally well, that is an error and not a guess.
  if (trial && !type.class) trial.loss += LOSS.unloaded;

  const spare = layout.unknown.filter((at) => layout.members[at]?.role === "unknown");
  if (spare.length === 0) return undefined;
  const rivals = declared.compounds
    .flatMap((one) => (one.kind === "converted" ? expect(one.result).compounds : one))
    .filter((one) => one !== type && (one.kind === "object" || one.kind === "map"));
  const reads = (rival: Type, at: number): boolean =>
    rival.kind !== "object" || !branch.keys || layoutOf(rival, branch.keys).members[at]?.role !== "unknown";
  // With `unknownKeys: "keep"` extra keys are expected, so only those that the rival declares count against us.
  const keeps = reading.settings.unknownKeys === "keep";
  const isMistaken = (rival: Type): boolean =>
    (!keeps || spare.some((at) => reads(rival, at))) &&
    !layout.members.some(
      ({ field }, at) => field && (!reads(rival, at) || (layout.tags.includes(at) && excludes(field, rival))),
    );
  return rivals.some(isMistaken) ? missing(draft, lacking) : undefined;
}

function excludes({ key, type }: Field, rival: Type): boolean {
  const twin = rival.kind === "object" ? rival.fields.find((field) => field.key === key) : undefined;
  return !twin || !isAssignable(type, twin.type);
}
