import type { Field } from "../../descriptors.js";
import { type Draft, Mismatch } from "../draft.js";
import { expect } from "../expect/expected.js";
import { fieldMember, type Layout } from "../expect/layout.js";
import type { Reading } from "../reading.js";
import { describeType, quote } from "../messages.js";

/** Refuses an object for the keys that it has or lacks. */
export function checkFields(reading: Reading, draft: Draft, layout: Layout): Mismatch | undefined {
  const { clash, unknown, absent, members } = layout;
  if (clash) return new Mismatch(clash.reason, draft, clash.at);
  const stranger = reading.settings.unknownKeys === "error" ? unknown[0] : undefined;
  if (stranger !== undefined) {
    return new Mismatch(
      `${draft.type.name} does not read the key ${quote(members[stranger]?.key ?? "")}.`,
      draft,
      stranger,
    );
  }
  if (absent.length === 0 || draft.stub) return undefined;

  // A repeat of an object is written without its looping fields.
  const isShortened = layout.keyAt !== undefined && !members.some(({ field }) => field?.loops);
  for (const field of absent) {
    if (isOmittedNull(reading, field)) {
      draft.members = [...(draft.members ?? []), fieldMember(field, field.key)];
      draft.values.push(null);
    } else if (field.relation && reading.settings.relations !== "all") continue;
    else if (!(isShortened && field.loops)) return missing(draft, field);
    else if (!draft.trial) reading.shortened.push(draft);
  }
  return undefined;
}

function isOmittedNull({ document, settings, looseNulls }: Reading, { type }: Field): boolean {
  return (document.omitsNulls ?? settings.nulls === "omit") && (looseNulls || expect(type).takesNull);
}

export function missing(draft: Draft, { key, type }: Field): Mismatch {
  return new Mismatch(
    `Expected ${describeType(type)} but the key is missing. ${draft.type.name} requires it.`,
    draft,
    key,
  );
}
