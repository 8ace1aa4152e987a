/*
 * A short cut for the usual document: objects, arrays and leaves, with ids as they are written here or with unique
 * keys. It goes from text to values with no tree and no drafts, by the general reader's own layouts and leaves. It
 * never refuses anything: at whatever it does not know it gives up, and the general reader starts afresh.
 */
import type { Type } from "../../descriptors.js";
import type { Settings } from "../../options.js";
import { expect } from "../expected.js";
import { clearFields, create } from "../instances.js";
import { NO_STUBS } from "../layout.js";
import { Joining } from "./joining.js";
import { LIST, OBJECT, Plan, type Shape } from "./plans.js";
import { Recorder } from "./recorder.js";
import { Tape } from "./tape.js";

const rootPlans = /* @__PURE__ */ new WeakMap<Type, Plan>();

export function readDirectly(text: string, type: Type, settings: Settings): { readonly value: unknown } | undefined {
  let plan = rootPlans.get(type);
  if (!plan) rootPlans.set(type, (plan = new Plan(expect(type), NO_STUBS)));
  if (plan.kind !== OBJECT && plan.kind !== LIST) return undefined;
  const tape = Tape.take();
  try {
    const root = new Recorder(text, tape, settings, type.looseNulls ?? false).document(plan);
    make(tape, new Joining(tape).alone);
    return { value: withObjects(plan, root, tape.made) };
  } catch {
    return undefined;
  } finally {
    tape.release();
  }
}

function make({ count, shapes, starts, values, same, made }: Tape, stubs: readonly number[]): void {
  for (let record = 0; record < count; record++) {
    made[record] = same[record] === record ? create((shapes[record] as Shape).type) : undefined;
  }
  for (const stub of stubs) clearFields(made[stub] as object, (shapes[stub] as Shape).type);
  for (let record = 0; record < count; record++) made[record] ??= made[same[record] as number];
  // Backwards, so that an object has its fields before it is assigned to its owner.
  for (let record = count - 1; record >= 0; record--) {
    if (same[record] !== record) continue;
    const owner = made[record] as Record<string, unknown>;
    const { plans, names } = shapes[record] as Shape;
    const start = starts[record] as number;
    for (let at = 0; at < plans.length; at++) {
      const value = values[start + at];
      if (value !== undefined) owner[names[at] as string] = withObjects(plans[at] as Plan, value, made);
    }
  }
}

function withObjects(plan: Plan, value: unknown, made: readonly unknown[]): unknown {
  if (plan.kind === OBJECT) return typeof value === "number" ? made[value] : value;
  if (plan.kind !== LIST || !Array.isArray(value)) return value;
  const { item } = plan;
  if (item.kind !== OBJECT && item.kind !== LIST) return value;
  for (let at = 0; at < value.length; at++) value[at] = withObjects(item, value[at], made);
  return value;
}
