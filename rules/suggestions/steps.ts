import { placeOf } from "../../src/analysis/compiler/symbols.js";
import { steps } from "../../src/diagnostics/lint.js";
import { isPlain } from "../../src/origins/origin.js";
import { wouldSkipToJSON } from "../../src/sinks/frameworks/nest-interceptors.js";
import { typeContentsOf } from "../../src/sinks/guard-types/type-contents.js";
import { isGuardable } from "../../src/sinks/guard.js";
import { CLASS_SERIALIZER, CYCLESAFE_INTERCEPTOR, NEST } from "../../src/sinks/serializers.js";
import type { Finding } from "../findings.js";
import { typeAtFault } from "../inspect/fault.js";
import { showPlace } from "../inspect/show.js";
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
  const holder = typeAtFault(finding.root, fault);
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
  return canGuard && (willHaveTag || typeContentsOf(analysis).hasTag(root)) ? [steps.guard] : undefined;
}

/** The changes to the set-up of Nest that fix the fault, if any do. */
function nestSteps({
  sent: { site, serializer },
  lens: { analysis },
  root,
  fault,
  value,
  isUndeclared,
}: Finding): string[] | undefined {
  if (site?.kind !== "route") return undefined;
  // The interceptor can write an entity through its ORM, but not a spread of one.
  if (fault.messageId === "internals" && spreadsOf(analysis).of(typeAtFault(root, fault)).length > 0) return undefined;
  const { guard } = analysis.config;
  const hasTag = typeContentsOf(analysis).hasTag(root);
  // The interceptor cuts loops and converts values, but still sends every column.
  if (fault.messageId === "wholeEntity" && (!hasTag || serializer.standsIn)) return undefined;
  // The interceptor learns the tags of a plain object only from the return type of the route, and only with `guard`.
  const model = analysis.get(typeAtFault(root, fault));
  const needsType = !!fault.secret && (isPlain(value.origin) || model.kind !== "object" || !model.class);
  if (needsType && isUndeclared()) return undefined;
  if (serializer === CYCLESAFE_INTERCEPTOR) return guard ? undefined : [steps.guard];
  const more = needsType && !guard ? [steps.guard] : [];
  if (serializer === CLASS_SERIALIZER) return [steps.swapInterceptor, ...more];
  return (guard || needsType) && !wouldSkipToJSON(analysis) ? [steps.interceptor, ...more] : undefined;
}
