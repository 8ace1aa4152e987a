import { remember } from "../../../shared/memo.js";
import type { Field, ObjectType, Type } from "../../descriptors.js";
import { expect, type Expected } from "../expect/expected.js";
import { isSpecial } from "../json/marks.js";
import { Keys } from "../document/keys.js";
import { type Layout, layoutOf, type Member, NO_STUBS, type Stubs } from "../expect/layout.js";
import { hasTypeName } from "../expect/subtypes.js";

/** Thrown to leave the fast path. The document may well be valid: the general reader decides. */
export const GIVE_UP: Error = /* @__PURE__ */ new Error();

/** The input chooses the keys, so limit how many we cache and how long they are. */
const MAX_STEPS = 2000;
const MAX_KEY_LENGTH = 64;

export const LEAF = 0;
export const STRING = 1;
export const NUMBER = 2;
export const DATE = 3;
export const OBJECT = 4;
export const LIST = 5;
/** A leaf that is not read. */
export const SKIPPED = 6;
/** A type that the fast path does not handle. It gives up at any value but null. */
export const OTHER = 7;

/** How to read the value at one place. */
export class Plan {
  readonly kind: number;
  readonly expected: Expected;
  readonly field: Field | undefined;
  readonly stubs: Stubs;
  #inner: Plan | ObjectPlan | undefined;

  constructor(expected: Expected | undefined, stubs: Stubs, field?: Field) {
    this.kind = expected ? kindOf(expected) : SKIPPED;
    this.expected = expected as Expected;
    this.field = field;
    this.stubs = stubs;
  }

  get item(): Plan {
    return (this.#inner ??= new Plan(expect((this.expected.compounds[0] as { item: Type }).item), this.stubs)) as Plan;
  }

  get object(): ObjectPlan {
    return (this.#inner ??= objectPlanOf(this.expected.compounds[0] as ObjectType)) as ObjectPlan;
  }
}

function kindOf({ leaves, compounds, isAny, plain }: Expected): number {
  const [only] = compounds;
  if (isAny || !only) {
    if (plain === "string") return STRING;
    return plain === "number" ? NUMBER : leaves.length === 1 && leaves[0]?.kind === "date" ? DATE : LEAF;
  }
  if (leaves.length > 0 || compounds.length > 1) return OTHER;
  if (only.kind === "list") return only.container === "array" && !only.platformClass ? LIST : OTHER;
  const isPlain = only.kind === "object" && !(only.index ?? only.abstract ?? only.isError ?? only.sameAs);
  return isPlain && !hasTypeName(only) && !only.fields.some(({ key }) => isSpecial(key)) ? OBJECT : OTHER;
}

export interface ObjectPlan {
  readonly type: ObjectType;
  /** The shape of a record whose keys are still being read. */
  readonly unfinished: Shape;
  start: Step;
  steps: number;
}

const objectPlans = /* @__PURE__ */ new WeakMap<ObjectType, ObjectPlan>();

function objectPlanOf(type: ObjectType): ObjectPlan {
  return remember(objectPlans, type, () => {
    const start = firstStep();
    return { type, unfinished: shapeOf(start, type), start, steps: 0 };
  });
}

function firstStep(): Step {
  return new Step(undefined, new Keys(), new Plan(undefined, NO_STUBS));
}

/** The keys of an object up to some point, and how to read the value of the last one. */
export class Step {
  readonly before: Step | undefined;
  readonly keys: Keys;
  readonly plan: Plan;
  /** The text `"key":` as its length and as pairs of character codes, so that it can be compared two at a time. */
  readonly length: number;
  readonly opening: readonly number[];
  latest: Step | undefined = undefined;
  shape: Shape | undefined = undefined;
  readonly #after = new Map<string, Step>();

  constructor(before: Step | undefined, keys: Keys, plan: Plan) {
    this.before = before;
    this.keys = keys;
    this.plan = plan;
    const text = `${JSON.stringify(keys.key)}:`;
    this.length = text.length;
    // If the length is odd, skip the opening quote, which the recorder has checked already.
    const pairs = text.slice(text.length % 2).match(/../gs) ?? [];
    this.opening = pairs.map((pair) => pair.charCodeAt(0) | (pair.charCodeAt(1) << 16));
  }

  and(key: string, owner: ObjectPlan): Step {
    let next = this.#after.get(key);
    if (!next) {
      if (isSpecial(key) || key.length > MAX_KEY_LENGTH || this.keys.names.length > owner.type.fields.length + 20)
        throw GIVE_UP;
      if (++owner.steps > MAX_STEPS) Object.assign(owner, { start: firstStep(), steps: 0 });
      const keys = this.keys.and(key);
      const { role, expected, stubs, field } = layoutOf(owner.type, keys).members.at(-1) as Member;
      const isSimple = !field || !(field.accessor ?? field.privateTo ?? field.loadedIn ?? field.name === "__proto__");
      if (role === "field" ? !isSimple : expected) throw GIVE_UP;
      this.#after.set(keys.key, (next = new Step(this, keys, new Plan(expected, stubs, field))));
    }
    return (this.latest = next);
  }
}

/** The keys of a whole object. `plans`, `names` and `keys` list those that are read, in the order of its values. */
export interface Shape {
  readonly type: ObjectType;
  readonly layout: Layout;
  readonly plans: readonly Plan[];
  readonly names: readonly string[];
  /** The same, as the document spells them. */
  readonly keys: readonly string[];
  /** The position of its primary key among the values: -1 if it has none, and -2 if it is composite. */
  readonly keyAt: number;
}

export function shapeOf(last: Step, type: ObjectType): Shape {
  const layout = layoutOf(type, last.keys);
  const all: Plan[] = [];
  for (let step = last; step.before; step = step.before) all.unshift(step.plan);
  // In `{ "ID": 1, "id": 2 }`, the plan for `ID` was made before `id` showed that it is not that field.
  if (layout.clash ?? all.some((plan, at) => plan.field !== layout.members[at]?.field)) throw GIVE_UP;
  const plans = all.filter(({ kind }) => kind !== SKIPPED);
  const keyAt = !layout.keyAt ? -1 : layout.keyAt.length > 1 ? -2 : plans.findIndex(({ field }) => field?.isKey);
  const keys = last.keys.names.filter((_, at) => all[at]?.kind !== SKIPPED);
  return { type, layout, plans, names: plans.map(({ field }) => field?.name ?? ""), keys, keyAt };
}
