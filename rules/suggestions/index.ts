import { advice, remedies, steps } from "../../src/diagnostics/lint.js";
import { without } from "../../src/model/filters.js";
import { filtered } from "../../src/origins/origin.js";
import type { ActiveRule, Finding } from "../findings.js";
import { typeAtFault } from "../inspect/fault.js";
import { hasField } from "../inspect/show.js";
import { spreadsOf } from "../inspect/spreads.js";
import type { TypedFile } from "../typed-file.js";
import { addAwait } from "./add-await.js";
import { addTag, tagTarget } from "./add-tag.js";
import type { Suggestion } from "./edits.js";
import { stepsFor } from "./steps.js";
import { canWrap, wrapInToPlain } from "./to-plain.js";

/** The last sentence of a report, and the edits that are sure to fix all the findings at its place. */
export function helpFor(
  typed: TypedFile,
  activeRule: ActiveRule,
  findings: readonly [Finding, ...Finding[]],
): { advice: string; suggest: Suggestion[] } {
  const [first] = findings;
  const { fault } = first;
  const remedy =
    fault.culprit !== undefined && endsThere(typed, first, fault.culprit)
      ? remedies.without(fault.culprit)
      : fault.remedy;
  if (fault.fix === "await") return { advice: advice(remedy), suggest: addAwait(typed, findings) };
  if (!fault.fix) return { advice: advice(remedy), suggest: [] };

  const target = fault.fix === "generated" ? tagTarget(first) : undefined;
  const isWrappable = findings.every(canWrap);
  const fix = stepsFor(first, target) ?? (isWrappable ? [steps.wrap] : []);
  if (!typed.analysis.config.present) return { advice: advice(remedy, withTransformer(fix)), suggest: [] };
  return {
    advice: advice(remedy, fix),
    suggest: [
      ...(target ? addTag(typed, activeRule, findings, target) : []),
      ...(isWrappable ? wrapInToPlain(typed, findings) : []),
    ],
  };
}

/**
 * Whether leaving out the field ends all reports. If not, that advice would only lead to a report of the next relation.
 */
function endsThere(
  { analysis, activeRules }: TypedFile,
  { lens, root, value, fault }: Finding,
  field: string,
): boolean {
  const id = typeAtFault(root, fault);
  const type = analysis.typeOf(id) ?? spreadsOf(analysis).of(id)[0]?.type;
  if (!type || hasField(fault.path)) return false;
  const replaced = [...(value.replaced ?? []), field];
  const rest = { ...value, replaced, isWhole: false, origin: filtered(value.origin, without([field])) };
  return spreadsOf(analysis)
    .make(type, replaced)
    .every((made) => activeRules.every(({ check, options }) => !check(lens, made, options, rest)));
}

/** The steps for a project whose tsconfig lacks the transformer. */
function withTransformer(fix: readonly string[]): readonly string[] {
  if (fix.length === 0 || fix[0] === steps.anyInterceptor) return fix;
  const others = fix.filter((step) => step !== steps.guard);
  return [...others, others.length < fix.length ? steps.guardedTransformer : steps.transformer];
}
