import { remember } from "../../shared/memo.js";
import type { Settings } from "../../shared/options.js";
import { settingsFor } from "../compiled.js";
import type { Type } from "../descriptors.js";
import { toStandInError } from "../failure.js";
import { collect } from "../fast/buffer.js";
import { DEFAULTS } from "../settings.js";
import { copyRoot } from "../to-plain.js";
import { slotFor } from "../write/interpreter.js";
import { Walk } from "../write/walk.js";
import { checkDepth, checkLength } from "./limits.js";
import { NATIVE } from "./native.js";
import { newPlans } from "./plans/find.js";
import { isPlannable, PlanFollower } from "./plans/follow.js";
import { CopyOutput, TextOutput } from "./plans/outputs.js";
import type { Planner } from "./plans/plan.js";

/* Makes one document for a stand-in: a copy, or the text of that copy. */

export const NATIVE_PLANNER: Planner = {
  plans: /* @__PURE__ */ newPlans(),
  suits: (value) => !NATIVE.converts(value, undefined),
};

const settingsByType = /* @__PURE__ */ new WeakMap<Type, Settings>();

/** Dates stay Dates, for a replacer, a response schema or a binary parser. */
export function nativeWalk(type: Type): Walk {
  const settings = remember(settingsByType, type, () => settingsFor(type, { dates: "native" }));
  return new Walk(settings, NATIVE);
}

/** Given a context and no planner, the interpreter makes all of the copy. */
export function copyDocument(
  walk: Walk,
  type: Type,
  value: unknown,
  planner: Planner | Pick<Planner, "context" | "rendererFor">,
): unknown {
  const check = (copy: unknown): void => {
    checkDepth(walk, copy);
    checkLength(walk, copy);
  };
  if (!("plans" in planner && isPlannable(walk, type))) {
    const { context, rendererFor } = planner;
    const through = (context ?? rendererFor) && { slot: { ...slotFor(type), context }, renderer: rendererFor?.(walk) };
    return copyRoot(walk, type, value, { through, check });
  }
  try {
    const root: unknown[] = [];
    new PlanFollower(walk, planner, new CopyOutput()).root(root, type, value);
    check(root[0]);
    return root[0];
  } catch (error) {
    throw toStandInError(error);
  }
}

/**
 * What `JSON.stringify` would make of the guarded copy, written in one pass. Undefined, with nothing read, if the
 * project's options call for the copy.
 */
export function guardedText(type: Type, value: unknown): { readonly text: string | undefined } | undefined {
  const walk = nativeWalk(type);
  // A copy's length is only estimated, so near a limit of the app's own choosing the two ways could disagree.
  if (!isPlannable(walk, type) || walk.settings.maxLength < DEFAULTS.maxLength) return undefined;
  const output = new TextOutput();
  try {
    const text = collect(walk.settings, () => {
      new PlanFollower(walk, NATIVE_PLANNER, output).root(undefined, type, value);
      // The text ends before the comma that follows every value.
      return Math.max(output.at - 1, 0);
    });
    return { text: text || undefined };
  } catch (error) {
    throw toStandInError(error);
  }
}
