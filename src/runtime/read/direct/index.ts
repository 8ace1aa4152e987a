/*
 * The fast path of `parse`, for the usual document: objects, arrays and leaves, with our own `$id`s or with unique
 * keys. It goes from text to values with no tree and no drafts. It never reports invalid input. At anything unusual it
 * gives up, before any of the user's code has run, and the general reader starts again.
 */
import type { Type } from "../../descriptors.js";
import { Failure, isStackOverflow } from "../../failure.js";
import type { Settings } from "../../../shared/options.js";
import { expect } from "../expect/expected.js";
import { NO_STUBS } from "../expect/layout.js";
import { Joining } from "./joining.js";
import { make, Thrown } from "./make.js";
import { pathTo } from "./paths.js";
import { GIVE_UP, LIST, OBJECT, Plan } from "./plans.js";
import { Recorder } from "./recorder.js";
import { Tape } from "./tape.js";

const rootPlans = /* @__PURE__ */ new WeakMap<Type, Plan>();

export function readDirectly(text: string, type: Type, settings: Settings): { readonly value: unknown } | undefined {
  let plan = rootPlans.get(type);
  if (!plan) rootPlans.set(type, (plan = new Plan(expect(type), NO_STUBS)));
  if (plan.kind !== OBJECT && plan.kind !== LIST) return undefined;
  const looseNulls = type.looseNulls ?? false;
  const tape = Tape.take();
  try {
    let root: unknown;
    let stubs: readonly number[];
    try {
      root = new Recorder(text, tape, settings, looseNulls).document(plan);
      stubs = new Joining(tape).alone;
    } catch (error) {
      // A `Failure` here is a syntax error. The general reader will report it with its path, and cannot overflow.
      if (error === GIVE_UP || error instanceof Failure || isStackOverflow(error)) return undefined;
      throw error;
    }
    const value = make(tape, stubs, plan, root);
    if (!(value instanceof Thrown)) return { value };
    // `make` has overwritten the tape, so record the text again to find the error's path.
    const again = new Tape();
    const path = pathTo(value.record, again, plan, new Recorder(text, again, settings, looseNulls).document(plan));
    value.failure.segments.push(...path);
    throw value.failure;
  } finally {
    tape.release();
  }
}
