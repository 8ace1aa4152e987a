import { ANY, ANY_OBJECT } from "../../builtin-types.js";
import type { Type } from "../../descriptors.js";
import { within } from "../../failure.js";
import { copyAny } from "../../fast/copy-any.js";
import { isSpecialized } from "../../fast/guards.js";
import { screenOf } from "../../withheld/screen.js";
import { interpret, slotFor } from "../../write/interpreter.js";
import { readMember } from "../../write/members.js";
import { plainLeaf, PlainRenderer } from "../../write/plain-renderer.js";
import type { Slot } from "../../write/renderer.js";
import { isAbsent, isObject, type Leaf } from "../../write/values.js";
import { DIRECT, type Extent, INDIRECT, KEY, OPEN, SHORT, type Via, type Walk } from "../../write/walk.js";
import type { Key } from "../json-text.js";
import { listPlanOf, placeOf, planOf, rootPlace } from "./find.js";
import type { Output } from "./outputs.js";
import type { Member, Outcome, Place, Planner, Steps } from "./plan.js";
import { canHavePlan, isNeverConverted } from "./survey.js";

/** Plans are followed by recursion, so deeper levels are handed over. */
const MAX_DEPTH = 200;

let documents = 0;

/** Whether plans cover the walk's options and its root. */
export function isPlannable({ settings }: Walk, root: Type): boolean {
  return settings.relations === "all" && settings.cycles !== "preserve" && isNeverConverted(root);
}

/** Sends one document to an output: by plans where it has them, and else as the walk's stand-in would copy it. */
export class PlanFollower<Holder> {
  private readonly walk: Walk;
  private readonly planner: Planner;
  private readonly output: Output<Holder>;
  private readonly document = ++documents;

  constructor(walk: Walk, planner: Planner, output: Output<Holder>) {
    this.walk = walk;
    this.planner = planner;
    this.output = output;
  }

  root(holder: Holder, type: Type, value: unknown): void {
    const { walk, planner } = this;
    const isCompiled = !planner.serializer && !planner.rendererFor && isSpecialized(type, walk.settings);
    const place = rootPlace(planner, type, isCompiled);
    if (isObject(value) && this.container(holder, undefined, place, value, INDIRECT)) return;
    this.output.add(holder, this.handOver(place, slotFor(type), value), "");
  }

  /** Gives false, with nothing sent, if the value has to be handed over. */
  private container(holder: Holder, key: Key | undefined, place: Place, value: object, via: Via): boolean {
    if (this.walk.depth > MAX_DEPTH) return false;
    return Array.isArray(value) ? this.list(holder, key, place, value) : this.object(holder, key, place, value, via);
  }

  private list(outer: Holder, key: Key | undefined, place: Place, list: unknown[]): boolean {
    const { walk, output } = this;
    const plan = listPlanOf(walk, place, list);
    const items = plan?.items;
    if (!items) return false;
    const outerGuards = plan.tracked ? walk.lists?.get(list) : undefined;
    if (outerGuards === walk.guards) return false;
    walk.enterList(key === undefined);
    if (plan.tracked) (walk.lists ??= new Map()).set(list, walk.guards);

    const holder = output.open(outer, key, true);
    let index = 0;
    try {
      for (; index < list.length; index++) {
        const element = list[index];
        if (!isObject(element) || isDate(element))
          output.add(holder, isAbsent(element) ? null : plainLeaf(walk, element as Leaf), index);
        else if (!this.container(holder, undefined, items, element, INDIRECT))
          output.add(holder, this.handOver(items, slotFor(items.declared, false, INDIRECT, index), element), index);
      }
    } catch (error) {
      throw within(error, index);
    }
    output.close(true);
    walk.leaveList();
    if (outerGuards !== undefined) walk.lists?.set(list, outerGuards);
    else if (plan.tracked) walk.lists?.delete(list);
    return true;
  }

  private object(outer: Holder, key: Key | undefined, place: Place, value: object, via: Via): boolean {
    const { walk, planner, output } = this;
    const steps = planOf(walk, planner, place, value)?.steps;
    if (!steps || (steps.checkedIn !== this.document && !this.isUpToDate(steps, value))) return false;
    if (planner.serializer?.isUsual(value) === false) return false;
    const metAs = walk.typeOf(value);
    if (metAs !== undefined && !this.canRepeat(steps, value, metAs)) return false;

    const extent = walk.enter(steps.type, value, steps.tracked, via);
    const isStub = extent === KEY;
    const outcome =
      steps.outline && !isStub ? planner.serializer?.apply(steps.outline, value, steps.context) : undefined;
    const holder = output.open(outer, key, false);
    this.members(holder, steps, isStub ? (steps.stub as Member[]) : steps.members, value, outcome, extent);
    output.close(false);
    walk.leave(extent);
    return true;
  }

  /** A class can get a `toJSON` or an ORM at any time. That is looked for once in each document. */
  private isUpToDate(steps: Steps, value: object): boolean {
    const isUpToDate = canHavePlan(this.planner, value) && steps.hasSameRules();
    if (isUpToDate) steps.checkedIn = this.document;
    else this.planner.plans.knowledge = undefined;
    return isUpToDate;
  }

  /** Whether the plan also covers an object that has been met before, and so may be cut to its key. */
  private canRepeat({ type, stub }: Steps, value: object, metAs: Type): boolean {
    // Where nothing is declared, an object is written as the type that it had before.
    if (!stub || this.walk.settings.cycles !== "key" || (type === ANY_OBJECT && metAs !== type && metAs !== ANY))
      return false;
    for (const { name } of stub) {
      const key = (value as Record<string, unknown>)[name];
      if (typeof key !== "number" && typeof key !== "string") return false;
    }
    return true;
  }

  private members(
    holder: Holder,
    steps: Steps,
    members: readonly Member[],
    owner: object,
    outcome: Outcome | undefined,
    extent: Extent,
  ): void {
    const { output } = this;
    const data = (outcome ? outcome.result : owner) as Record<string, unknown>;
    let index = 0;
    try {
      // Engines read the key of a `for…in` fastest, so members that come in the object's own order are read here.
      if (extent > SHORT)
        for (const name in data) {
          const member = members[index];
          if (member === undefined || member.isScreened) break;
          if (name !== member.name) continue;
          const value = data[name];
          if (
            member.isSentAsIs &&
            (typeof value === "string" || typeof value === "number" || typeof value === "boolean")
          )
            output.set(holder, member.key, value);
          else if (value !== undefined) this.member(holder, steps, member, owner, outcome, extent, value);
          index++;
        }
      for (; index < members.length; index++) {
        const member = members[index] as Member;
        if (extent === SHORT && member.field?.loops) continue;
        if (member.isScreened) this.screened(holder, steps, member, owner, outcome, extent);
        else this.member(holder, steps, member, owner, outcome, extent, data[member.name]);
      }
    } catch (error) {
      throw within(error, members[index]?.name);
    }
  }

  private member(
    holder: Holder,
    steps: Steps,
    member: Member,
    owner: object,
    outcome: Outcome | undefined,
    extent: Extent,
    property: unknown,
  ): void {
    const { walk, output } = this;
    const { serializer } = this.planner;
    const { key, isSentAsIs } = member;
    const value: unknown =
      typeof property === "function" && serializer && !outcome ? Reflect.apply(property, owner, []) : property;
    if (value === undefined) return;
    if (value === null) {
      if (!member.isField || walk.settings.nulls === "keep") output.set(holder, key, null);
    } else if (isSentAsIs && (!isObject(value) || isDate(value))) {
      if (!isAbsent(value)) output.set(holder, key, plainLeaf(walk, value as Leaf));
    } else {
      const target = outcome ? outcome.lastingTargetOf(member.name) : serializer?.usualTarget;
      if (outcome && target === undefined) {
        this.screened(holder, steps, member, owner, outcome, extent);
        return;
      }
      const place = placeOf(member, owner, target);
      // A repeat leaves out the objects that its type does not declare.
      const isPlanned = isSentAsIs && (extent !== SHORT || member.field !== undefined);
      if (isPlanned && this.container(holder, key, place, value, viaOf(member, extent))) return;
      output.set(holder, key, this.handOver(place, slotOf(member, extent), value));
    }
  }

  private screened(
    holder: Holder,
    { type, context }: Steps,
    member: Member,
    owner: object,
    outcome: Outcome | undefined,
    extent: Extent,
  ): void {
    const { name, field } = member;
    const screen = outcome
      ? screenOf(type, outcome.result, undefined, { ...context, origin: owner, mirror: outcome.mirror })
      : screenOf(type, owner, undefined, context);
    if (screen) screen.keepsKeys = true;
    const slot = slotOf(member, extent);
    const value = screen ? screen.read(name, field, slot) : readMember(owner, name, field, undefined);
    const { place } = member;
    this.output.set(
      holder,
      member.key,
      place.isCompiled ? this.handOver(place, slot, value) : this.interpreted(slot, value),
    );
  }

  /** The copy that the walk would make of the value without plans. */
  private handOver({ context, isCompiled }: Place, slot: Slot, value: unknown): unknown {
    const { declared, key, via, segment } = slot;
    const isInRepeat = "extent" in slot;
    if (isCompiled && !isInRepeat) return copyAny(this.walk, value, key !== undefined, via, declared, segment);
    slot.context = context;
    return this.interpreted(slot, value);
  }

  private interpreted(slot: Slot, value: unknown): unknown {
    const { walk, planner } = this;
    const renderer = planner.rendererFor?.(walk) ?? new PlainRenderer(walk);
    interpret(walk, renderer, slot, value);
    return renderer.result;
  }
}

function isDate(value: object): boolean {
  return value instanceof Date && value.constructor === Date;
}

function viaOf({ via, field }: Member, extent: Extent): Via {
  return via ?? (field && extent === OPEN ? DIRECT : INDIRECT);
}

/** The interpreter leaves out an undeclared object in a repeat, if the slot has the repeat's `extent`. */
function slotOf(member: Member, extent: Extent): Slot {
  const { name, place, isField, field } = member;
  const slot = { declared: place.declared, key: name, isField, via: viaOf(member, extent), segment: name };
  return extent === SHORT && !field ? Object.assign(slot, { extent }) : slot;
}
