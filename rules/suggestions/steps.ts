import { placeOf } from "../../src/analysis/compiler/symbols.js";
import { steps } from "../../src/diagnostics/lint.js";
import { contentsOf } from "../../src/sinks/contents.js";
import { isGuardable } from "../../src/sinks/guard.js";
import { wouldPassByToJSON } from "../../src/sinks/nest-interceptors.js";
import { CLASS_SERIALIZER, CYCLESAFE_INTERCEPTOR, NEST } from "../../src/sinks/serializers.js";
import type { Finding } from "../findings.js";
import { showPlace } from "../inspect/fault.js";
import { isPlain } from "../../src/origins/origin.js";
import { spreadsOf } from "../inspect/spreads.js";
import { isEditable, type TagTarget } from "./add-tag.js";

/** The tags and the set-up that make generated code mend the fault, each with its place. */
export function stepsFor(finding: Finding, target: TagTarget | undefined): string[] | undefined {
  const { sent, lens, fault, value } = finding;
  const { analysis } = lens;
  const mark = target && [steps.mark(target.name, showPlace(analysis, placeOf(target.declaration)))];
  if (fault.messageId === "excluded" && sent.serializer === NEST && !value.replaced && !isPlain(value.origin))
    return [steps.anyInterceptor];
  if (fault.messageId !== "credential") return mark ?? nestSteps(finding) ?? guardSteps(finding);

  // Nothing marks a plain `password` as withheld yet.
  const { name = "", place } = fault.secret ?? {};
  const file = place && analysis.program.getSourceFile(place.file);
  if (!file || !isEditable(analysis.program, file)) return [];
  const ignore = steps.ignore(name, showPlace(analysis, place));
  const holder = fault.path.at(-1)?.to ?? finding.root;
  const model = analysis.get(holder);
  const isApplied =
    lens.serializer.isGenerated === true ||
    (isGuardable(analysis, sent) && !finding.isUndeclared() && !sent.spreads) ||
    (model.kind === "object" &&
      !isPlain(value.origin) &&
      (lens.runsGeneratedCode(holder) || lens.knowsTagsOf(holder, model)));
  const rest = isApplied ? [] : (mark ?? nestSteps(finding) ?? guardSteps(finding, true));
  return rest ? [ignore, ...rest] : [];
}

/** A plain object has no `toJSON` to run its tags, so only a guard can. */
function guardSteps(
  { sent, lens: { analysis }, root, isUndeclared }: Finding,
  willHaveTag = false,
): string[] | undefined {
  const canGuard = !analysis.config.guard && sent.site && sent.site.kind !== "route" && !isUndeclared();
  return canGuard && (willHaveTag || contentsOf(analysis).hasTag(root)) ? [steps.guard] : undefined;
}

/** What a Nest route lacks, where a change of its set-up is the fix. */
function nestSteps({
  sent: { site, serializer },
  lens: { analysis },
  root,
  fault,
  value,
  isUndeclared,
}: Finding): string[] | undefined {
  if (site?.kind !== "route") return undefined;
  // The interceptor writes an entity by its ORM, but a spread of one has lost it.
  if (fault.messageId === "internals" && spreadsOf(analysis).of(fault.path.at(-1)?.to ?? root).length > 0)
    return undefined;
  const { guard } = analysis.config;
  const hasTag = contentsOf(analysis).hasTag(root);
  // The interceptor cuts loops and converts values by itself, but an entity that is sent whole is still that.
  if (fault.messageId === "wholeEntity" && (!hasTag || serializer.standsIn)) return undefined;
  // It learns the tags of a plain object only from the route's type, and only with `guard`.
  const model = analysis.get(fault.path.at(-1)?.to ?? root);
  const needsType = !!fault.secret && (isPlain(value.origin) || model.kind !== "object" || !model.class);
  if (needsType && isUndeclared()) return undefined;
  if (serializer === CYCLESAFE_INTERCEPTOR) return guard ? undefined : [steps.guard];
  const more = needsType && !guard ? [steps.guard] : [];
  if (serializer === CLASS_SERIALIZER) return [steps.swapInterceptor, ...more];
  return (guard || needsType) && !wouldPassByToJSON(analysis) ? [steps.interceptor, ...more] : undefined;
}
