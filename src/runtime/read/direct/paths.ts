import type { Segment } from "../../failure.js";
import { LIST, OBJECT, type Plan, type Shape } from "./plans.js";
import type { Tape } from "./tape.js";

/** The steps from the root to where a record is written, innermost first. */
export function pathTo(wanted: number, { shapes, starts, values }: Tape, rootPlan: Plan, root: unknown): Segment[] {
  const path: Segment[] = [];
  let next = 0;
  const leadsThere = (plan: Plan, value: unknown, step?: Segment): boolean => {
    let isFound = false;
    if (plan.kind === LIST && Array.isArray(value)) isFound = value.some((item, at) => leadsThere(plan.item, item, at));
    // Records are numbered in the order in which they start, so any number but the next is a reference.
    else if (plan.kind === OBJECT && value === next) {
      const { plans, keys } = shapes[next] as Shape;
      const start = starts[next] as number;
      isFound = next++ === wanted || plans.some((one, at) => leadsThere(one, values[start + at], keys[at]));
    }
    if (isFound && step !== undefined) path.push(step);
    return isFound;
  };
  leadsThere(rootPlan, root);
  return path;
}
