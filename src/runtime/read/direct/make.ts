import { type Failure, within } from "../../failure.js";
import { clearFields, Instances, thrownBy } from "../build/instances.js";
import { LIST, OBJECT, type Plan, type Shape } from "./plans.js";
import type { Tape } from "./tape.js";

/** A constructor or a setter threw, for the object of this record. */
export class Thrown {
  readonly failure: Failure;
  readonly record: number;

  constructor(failure: Failure, record: number) {
    this.failure = failure;
    this.record = record;
  }
}

/** Builds the objects on the tape, and gives the root or a `Thrown`. `stubs` are the stubs that matched no object. */
export function make(tape: Tape, stubs: readonly number[], plan: Plan, root: unknown): unknown {
  const { count, shapes, starts, values, same, made } = tape;
  const instances = new Instances();
  let record = 0;
  let at = -1;
  try {
    for (; record < count; record++) {
      made[record] = same[record] === record ? instances.create((shapes[record] as Shape).type) : undefined;
    }
    for (record of stubs) clearFields(made[record] as object, (shapes[record] as Shape).type);
    for (record = 0; record < count; record++) made[record] ??= made[same[record] as number];
    // Backwards, so that an object has its fields before it is assigned to its owner.
    for (record = count - 1; record >= 0; record--) {
      if (same[record] !== record) continue;
      const owner = made[record] as Record<string, unknown>;
      const { plans, names } = shapes[record] as Shape;
      const start = starts[record] as number;
      for (at = 0; at < plans.length; at++) {
        const value = values[start + at];
        if (value !== undefined) owner[names[at] as string] = withObjects(plans[at] as Plan, value, made);
      }
    }
  } catch (cause) {
    const { type, keys } = shapes[record] as Shape;
    return new Thrown(within(thrownBy(`Assigning to ${type.name}`, cause), keys[at]), record);
  }
  instances.lock();
  return withObjects(plan, root, made);
}

function withObjects(plan: Plan, value: unknown, made: readonly unknown[]): unknown {
  if (plan.kind === OBJECT) return typeof value === "number" ? made[value] : value;
  if (plan.kind !== LIST || !Array.isArray(value)) return value;
  const { item } = plan;
  if (item.kind !== OBJECT && item.kind !== LIST) return value;
  for (let at = 0; at < value.length; at++) value[at] = withObjects(item, value[at], made);
  return value;
}
