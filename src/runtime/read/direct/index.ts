/*
 * A short cut for the usual document: objects, arrays and leaves, with ids as they are written here or with unique
 * keys. It goes from text to values with no tree and no drafts, by the general reader's own layouts and leaves. It
 * refuses no document: at whatever it does not know it gives up, before any code of the user's has run, and the general
 * reader starts afresh.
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
      // A failure here is one of syntax, to which the general reader adds the path. That reader needs no stack.
      if (error === GIVE_UP || error instanceof Failure || isStackOverflow(error)) return undefined;
      throw error;
    }
    const value = make(tape, stubs, plan, root);
    if (!(value instanceof Thrown)) return { value };
    // Making has overwritten the tape, so the path is sought on another.
    const again = new Tape();
    const path = pathTo(value.record, again, plan, new Recorder(text, again, settings, looseNulls).document(plan));
    value.failure.segments.push(...path);
    throw value.failure;
  } finally {
    tape.release();
  }
}
