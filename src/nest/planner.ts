import { addBounded, isSameList, newPlans } from "../runtime/guard/plans/find.js";
import type { Planner, Plans } from "../runtime/guard/plans/plan.js";
import type { TransformOptions } from "../runtime/libraries/class-transformer.js";
import { isConverting } from "../runtime/withheld/to-json.js";
import { ClassOutline } from "./outline.js";
import { type Serializing, ShallowCopy } from "./shallow-copy.js";
import { modelFor, type Target, USUAL_TARGET } from "./target.js";

const known: { readonly options: readonly unknown[]; readonly plans: Plans }[] = [];

/** Nest makes a new object of options for each request, so they are compared by what they hold. */
function plansFor(given: TransformOptions): Plans {
  const { strategy, excludeExtraneousValues, ignoreDecorators, version, groups = [], excludePrefixes = [] } = given;
  const options = [
    strategy,
    excludeExtraneousValues,
    ignoreDecorators,
    version,
    groups.length,
    ...groups,
    ...excludePrefixes,
  ];
  return (known.find((one) => isSameList(one.options, options)) ?? addBounded(known, { options, plans: newPlans() }))
    .plans;
}

/** Undefined for options under which an object's class and keys do not tell what is sent of it. */
export function classPlanner(serializing: Serializing): Planner | undefined {
  const { options, discriminators } = serializing;
  const { enableCircularCheck, targetMaps, exposeUnsetFields, groups = [], excludePrefixes = [] } = options;
  if (enableCircularCheck || targetMaps || !exposeUnsetFields) return undefined;
  if (!Array.isArray(groups) || !Array.isArray(excludePrefixes)) return undefined;
  return {
    plans: plansFor(options),
    context: { target: USUAL_TARGET },
    // class-transformer calls no `toJSON`.
    suits: () => true,
    serializer: {
      usualTarget: USUAL_TARGET,
      outlineOf(converted) {
        const { value, context } = converted;
        // An object that is written as another class has another identity, which only the interpreter keeps.
        const model = modelFor(value, context?.target as Target | undefined) ?? Object;
        return model === value.constructor ? new ClassOutline(converted, Object.keys(value), options) : undefined;
      },
      isUsual: (value) => !discriminators.has(value) && !isConverting(value),
      apply: (outline: ClassOutline, value, context) => new ShallowCopy(outline, value, context, serializing),
    },
  };
}
