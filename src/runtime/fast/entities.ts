import { ANY } from "../builtin-types.js";
import type { Type } from "../descriptors.js";
import { type Segment, within } from "../failure.js";
import { KEPT } from "../kept-keys.js";
import type { Layout, StoredKey } from "../layout.js";
import type { ObjectId } from "../libraries/bson.js";
import { ormOf } from "../libraries/library.js";
import { withoutUnion } from "../write/actual-type.js";
import { slotFor } from "../write/interpreter.js";
import type { Slot } from "../write/renderer.js";
import { isObject } from "../write/values.js";
import { AS_KEY, DIRECT, type Extent, INDIRECT, KEY, OPEN, SHORT, type Via, type Walk } from "../write/walk.js";
import { type EntityPlan, planFor, type Row, Site, type Step } from "./entity-plan.js";
import type { Format } from "./general.js";
import { isOrdinaryArray, MAX_NESTING } from "./guards.js";
import { idClassOf, isOfClass } from "./object-ids.js";
import { viaOf } from "./structs.js";

/*
 * Writes and copies ORM entities by their plans. Unlike the rest of the fast path, it hands each member the `Context`
 * that the interpreter would, so it can leave any one member to the interpreter.
 */

/** A `Format`, with the steps around a member kept apart, since this file visits the member itself. */
export interface EntityFormat<Holder, Result> extends Format<Holder, Result> {
  /** Adds the current field to the object. It takes the commonest values itself, and leaves the rest to `visitField`. */
  readonly putField: (holder: Holder, visit: EntityVisit, value: unknown) => Holder;
  objectId(walk: Walk, at: number, id: ObjectId): Result;
  any(walk: Walk, at: number, value: unknown, keyLength: number, via: Via, type: Type, segment?: Segment): Result;
  interpreted(walk: Walk, at: number, value: unknown, keyLength: number, slot: Slot): Result;
  /** Gives the `at` of the member's value. An element has no key. */
  beforeMember(holder: Holder, key?: StoredKey): number;
  afterMember(holder: Holder, result: Result, key?: string): Holder;
}

/** An entity that is being written, and the field that it has come to. */
export class EntityVisit {
  readonly walk: Walk;
  readonly plan: EntityPlan;
  readonly entity: object;
  readonly row: Row;
  readonly extent: Extent;
  step: Step;

  constructor(walk: Walk, plan: EntityPlan, entity: object, extent: Extent) {
    this.walk = walk;
    this.plan = plan;
    this.entity = entity;
    this.row = plan.batch.rowOf(entity);
    this.extent = extent;
    this.step = plan.steps[0] as Step;
  }

  /** Moves on to a field, and tells whether the caller is to read it from the row. If not, `visitField` reads it. */
  mayRead(index: number): boolean {
    return (this.step = this.plan.steps[index] as Step).isDirect;
  }
}

/** Whether it is an ORM's entity or wrapper, or a list that starts with one. Items of one list share a `Site`. */
export function isForPlans(walk: Walk, value: unknown): boolean {
  const sample: unknown = Array.isArray(value) ? value[0] : value;
  return !walk.standIn && isObject(sample) && ormOf(sample)?.batchOf !== undefined;
}

/** Does for one value what `visit` does in the interpreter. */
export function visitSite<Holder, Result>(
  format: EntityFormat<Holder, Result>,
  walk: Walk,
  at: number,
  value: unknown,
  keyLength: number,
  via: Via,
  site: Site,
  segment: Segment | undefined,
): Result {
  const { declared, context } = site;
  if (!isObject(value)) return format.any(walk, at, value, keyLength, via, declared, segment);
  // What a mask gives has an origin, which only the interpreter matches it against.
  if (via > AS_KEY || walk.depth > MAX_NESTING || context?.origin)
    return interpretAt(format, walk, at, value, keyLength, via, site, segment);

  // Most values are of the class that the last one was, which saves asking each ORM whose they are.
  if (via < AS_KEY && isOfClass(value, site.idClass)) return format.objectId(walk, at, value);
  const last = site.plan;
  const isLikeLast = last !== undefined && value.constructor === last.entityClass;
  const orm = isLikeLast ? last.orm : ormOf(value);
  const held = orm?.unwrap && !isLikeLast ? orm.unwrap(value) : value;
  if (held !== value) {
    const inner = Array.isArray(held)
      ? (site.collected ??= new Site(declared, { ...context, isCollected: true }))
      : site;
    return visitSite(format, walk, at, held, keyLength, via, inner, segment);
  }

  const type = withoutUnion(declared, value);
  if (orm) {
    if (!site.plan?.covers(type, value, context))
      site.plan = type.kind === "object" ? planFor(walk, type, value, orm, context) : undefined;
    const { plan } = site;
    if (plan?.layout && (value as Record<symbol, unknown>)[KEPT] === undefined) {
      const ownVia = via < AS_KEY && orm.isStub?.(value, context?.scope) ? AS_KEY : via;
      if (ownVia < AS_KEY || hasKey(plan, value))
        return visitEntity(format, walk, at, value, keyLength, ownVia, plan, plan.layout);
    }
  } else if (type.kind === "list" && !type.tracked && isOrdinaryArray(value)) {
    if (site.items?.declared !== type.item) site.items = new Site(type.item, context);
    return visitList(format, walk, at, value, keyLength, via, site.items);
  } else if (via < AS_KEY && takesId(declared) && (site.idClass = idClassOf(value))) {
    return format.objectId(walk, at, value as ObjectId);
  } else if (!context && !isForPlans(walk, value))
    return format.any(walk, at, value, keyLength, via, declared, segment);
  return interpretAt(format, walk, at, value, keyLength, via, site, segment);
}

function interpretAt<Holder, Result>(
  format: EntityFormat<Holder, Result>,
  walk: Walk,
  at: number,
  value: object,
  keyLength: number,
  via: Via,
  { declared, context }: Site,
  segment: Segment | undefined,
): Result {
  return format.interpreted(walk, at, value, keyLength, { ...slotFor(declared, keyLength > 0, via, segment), context });
}

/** Whether an ObjectId is written as its text. It also stands where a document is declared and not populated. */
function takesId(type: Type): boolean {
  if (type.kind === "union") return type.members.every(takesId);
  return type.kind !== "converted" || (!type.codec && type.result.kind === "string");
}

function visitList<Holder, Result>(
  format: EntityFormat<Holder, Result>,
  walk: Walk,
  at: number,
  items: readonly unknown[],
  keyLength: number,
  via: Via,
  site: Site,
): Result {
  const itemVia = via === AS_KEY ? AS_KEY : INDIRECT;
  let list = format.openList(walk, at, keyLength);
  let index = 0;
  try {
    for (; index < items.length; index++) {
      const start = format.beforeMember(list);
      list = format.afterMember(list, visitSite(format, walk, start, items[index], 0, itemVia, site, index));
    }
  } catch (error) {
    throw within(error, index);
  }
  return format.closeList(walk, list);
}

function hasKey(plan: EntityPlan, entity: object): boolean {
  for (const step of plan.keySteps) {
    try {
      if ((plan.read(step, entity, plan.batch.rowOf(entity)) ?? null) === null) return false;
    } catch (error) {
      throw within(error, step.name);
    }
  }
  return plan.keySteps.length > 0;
}

function visitEntity<Holder, Result>(
  format: EntityFormat<Holder, Result>,
  walk: Walk,
  at: number,
  entity: object,
  keyLength: number,
  via: Via,
  plan: EntityPlan,
  layout: Layout,
): Result {
  const extent = walk.enter(layout.type, entity, layout.tracked, via);
  if (extent < KEY || (extent === KEY && via < AS_KEY && !hasKey(plan, entity)))
    return format.cut(walk, at, extent, keyLength, via, layout.type);
  const visit = new EntityVisit(walk, plan, entity, extent);
  const { row } = visit;
  let holder = format.openObject(walk, at, extent === KEY ? undefined : layout);
  try {
    if (extent > KEY && plan.writeEntity) holder = plan.writeEntity(format.putField, holder, visit, row);
    else {
      for (const step of extent === KEY ? plan.keySteps : plan.steps) {
        visit.step = step;
        holder = format.putField(holder, visit, step.isDirect && row[step.name]);
      }
    }
  } catch (error) {
    throw within(error, visit.step.name);
  }
  return format.closeObject(walk, holder, extent);
}

/** `given` is the field's value if the step is direct. */
export function visitField<Holder, Result>(
  format: EntityFormat<Holder, Result>,
  holder: Holder,
  visit: EntityVisit,
  given: unknown,
): Holder {
  const { walk, plan, entity, extent, step } = visit;
  const { key, relation } = step;
  if ((extent === SHORT && step.loops) || (relation && !walk.follows(relation === "keyed"))) return holder;
  const read = step.isDirect ? given : plan.read(step, entity, visit.row);
  if (read === undefined) return holder;
  if (step.takesLeaves && !isObject(read)) {
    const leaf = format.any(walk, format.beforeMember(holder, key), read, key.length, INDIRECT, ANY);
    return format.afterMember(holder, leaf, step.wireKey);
  }

  const { batch } = plan;
  const value = step.access === "row" && batch.fromRow && isObject(read) ? batch.fromRow(read) : read;
  const usual = relation && walk.relationVia === AS_KEY ? AS_KEY : extent === OPEN ? DIRECT : INDIRECT;
  const site = plan.siteOf(step, entity, value);
  const at = format.beforeMember(holder, key);
  if (relation) walk.hops--;
  const result = visitSite(format, walk, at, value, key.length, viaOf(step, usual), site, step.name);
  if (relation) walk.hops++;
  return format.afterMember(holder, result, step.wireKey);
}
