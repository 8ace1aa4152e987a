import type { Field, Type } from "../../descriptors.js";
import { isAssignable } from "../expect/assignable.js";
import { type Draft, LOSS, type Mismatch } from "../draft.js";
import { expect } from "../expect/expected.js";
import { missing } from "./fields.js";
import { type Layout, layoutOf } from "../expect/layout.js";
import type { Reading } from "../reading.js";

/**
 * A relation can be absent, so `{ name, entries }` would take any object with a name that the other members of its
 * union refuse. An object that lacks the relation and has keys to spare needs something that only this member explains.
 */
export function checkAgainstRivals(reading: Reading, draft: Draft, layout: Layout): Mismatch | undefined {
  const { type, declared, trial, branch } = draft;
  const [lacking] = layout.unloaded;
  if (!lacking || !declared || declared.compounds.length < 2 || draft.stub || type.kind !== "object") return undefined;
  // Between classes that fit alike, reading refuses to guess.
  if (trial && !type.class) trial.loss += LOSS.unloaded;

  const spare = layout.unknown.filter((at) => layout.members[at]?.role === "unknown");
  if (spare.length === 0) return undefined;
  const rivals = declared.compounds
    .flatMap((one) => (one.kind === "converted" ? expect(one.result).compounds : one))
    .filter((one) => one !== type && (one.kind === "object" || one.kind === "map"));
  const reads = (rival: Type, at: number): boolean =>
    rival.kind !== "object" || !branch.keys || layoutOf(rival, branch.keys).members[at]?.role !== "unknown";
  // Keys that are kept are written back, so they show nothing unless they are the rival's.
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
