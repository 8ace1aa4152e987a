import { remember } from "../../../shared/memo.js";
import type { Type } from "../../descriptors.js";
import { KEPT } from "../../kept-keys.js";
import { ormOf } from "../../libraries/library.js";
import { untilNextBinding } from "../../registry.js";
import { withoutUnion } from "../../write/actual-type.js";
import type { Walk } from "../../write/walk.js";
import { notedTypeOf } from "../known-types.js";
import { type ListPlan, type Member, Place, type Plan, type Planner, type Plans, type Shelf } from "./plan.js";
import { surveyList, surveyObject } from "./survey.js";

/* Finds the plan of a value. Data can have any keys, and apps can make classes as they run, so all here is bounded. */

const MAX_KEYS = 200;
const MAX_KEY_LISTS = 500;
const MAX_ALIKE = 32;

export function isSameList(one: readonly unknown[] = [], other: readonly unknown[] = []): boolean {
  return one.length === other.length && one.every((element, at) => element === other[at]);
}

/** Adds an element, and drops the oldest if there are too many. */
export function addBounded<Element>(list: Element[], element: Element): Element {
  if (list.unshift(element) > MAX_ALIKE) list.pop();
  return element;
}

/** Stands for all that is known of classes, libraries and decorators, until that changes. */
let knowledge: object | undefined;

export function newPlans(): Plans {
  return { knowledge: undefined, roots: new WeakMap(), shelves: new WeakMap() };
}

export function rootPlace({ plans, context }: Planner, type: Type, isCompiled: boolean): Place {
  if (!knowledge) untilNextBinding(() => (knowledge = undefined));
  knowledge ??= {};
  if (plans.knowledge !== knowledge) Object.assign(plans, newPlans(), { knowledge });
  return remember(plans.roots, type, () => new Place(type, context, isCompiled));
}

/** Where a member's value stands. `@Type` can name another class for each owner. */
export function placeOf(member: Member, owner: object, target: unknown): Place {
  const { place, inner } = member;
  if (inner.length === 0 && target === place.context?.target) return place;
  const models = [...new Set(inner.flatMap((modelIn) => modelIn(owner) ?? []))];
  if (target === place.context?.target && isSameList(models, place.context?.models)) return place;
  return (member.place = new Place(place.declared, { ...place.context, models, target }, place.isCompiled));
}

function notedAs(value: object): Type | undefined {
  const noted = notedTypeOf(value);
  return noted && withoutUnion(noted, value);
}

export function listPlanOf(walk: Walk, place: Place, list: unknown[]): ListPlan | undefined {
  if (list.constructor !== Array || "toJSON" in list || ormOf(list)) return undefined;
  const [declared, noted] = [withoutUnion(place.declared, list), notedAs(list)];
  const last = place.lastList;
  if (last?.declared === declared && last.noted === noted) return last;
  return (place.lastList = surveyList(walk, place, { declared, noted }, list));
}

function fits(plan: Plan, value: object, declared: Type, noted: Type | undefined): boolean {
  const { constructor, toJSON } = value as { constructor: unknown; toJSON: unknown };
  if (plan.model !== constructor || plan.toJSON !== toJSON || plan.declared !== declared || plan.noted !== noted)
    return false;
  if (plan.prototype !== Object.getPrototypeOf(value)) return false;
  const { keys } = plan;
  let count = 0;
  // Unlike `Object.keys`, this makes no array, and engines skip the test for an own property.
  for (const key in value) if (Object.prototype.hasOwnProperty.call(value, key) && key !== keys[count++]) return false;
  return count === keys.length;
}

export function planOf(walk: Walk, planner: Planner, place: Place, value: object): Plan | undefined {
  if ((value as { [KEPT]?: unknown })[KEPT] !== undefined) return undefined;
  const declared = withoutUnion(place.declared, value);
  const noted = notedAs(value);
  const last = place.lastPlan;
  if (last !== undefined && fits(last, value, declared, noted)) return last;
  return (place.lastPlan = shelvedPlan(walk, planner, place, value, declared, noted));
}

function shelvedPlan(
  walk: Walk,
  planner: Planner,
  place: Place,
  value: object,
  declared: Type,
  noted: Type | undefined,
): Plan | undefined {
  const keys = Object.keys(value);
  if (keys.length > MAX_KEYS) return undefined;
  const { plans } = (place.shelf ??= shelfOf(planner.plans, place));
  const label = keys.join();
  const alike = plans.get(label);
  if (!alike) {
    // A plan pays only if its keys come again, and those of a dictionary may never.
    if (plans.size >= MAX_KEY_LISTS) plans.clear();
    plans.set(label, []);
    return undefined;
  }
  const found = alike.find((plan) => fits(plan, value, declared, noted));
  if (found) return found;
  const { constructor: model, toJSON } = value as { constructor: unknown; toJSON: unknown };
  const prototype: unknown = Object.getPrototypeOf(value);
  const steps = surveyObject(walk, planner, place, value);
  return addBounded(alike, { declared, noted, prototype, model, toJSON, keys, steps });
}

/** Equal places share their plans, or a type that holds itself would need new ones at each level. */
function shelfOf({ shelves }: Plans, place: Place): Shelf {
  const { declared, context, isCompiled } = place;
  const alike = remember(shelves, declared, () => []);
  const isEqual = ({ place: other }: Shelf): boolean =>
    other.isCompiled === isCompiled &&
    other.context?.target === context?.target &&
    isSameList(other.context?.types, context?.types) &&
    isSameList(other.context?.models, context?.models);
  return alike.find(isEqual) ?? addBounded(alike, { place, plans: new Map() });
}
