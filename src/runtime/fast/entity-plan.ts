import { RUNTIME } from "../define.js";
import type { Field, ObjectType, Type } from "../descriptors.js";
import { takenKeyOf } from "../discriminators.js";
import { type Layout, layoutOf, type StoredKey } from "../layout.js";
import type { EntityBatch, OrmAdapter } from "../libraries/library.js";
import { haveSameItems } from "../libraries/same-items.js";
import type { Context } from "../withheld/context.js";
import { Screen } from "../withheld/screen.js";
import { actualType } from "../write/actual-type.js";
import { isObject, shapeOf } from "../write/values.js";
import type { Walk } from "../write/walk.js";
import type { IdClass } from "./object-ids.js";
import { prepare } from "./structs.js";

/*
 * The interpreter asks the libraries about each field of each entity. A plan asks about the first entity of a class and
 * keeps the answers for the others. It lasts for one document, so a schema that changes between two calls is obeyed.
 */

/** How a field is read: straight from the row, by the ORM's adapter, through a `Screen` as a masked one is, or never. */
type Access = "row" | "adapter" | "screen" | "withheld";

/** A place where values are written, such as a field or the items of a list, and what was last met there. */
export class Site {
  declared: Type;
  context: Context | undefined;
  plan: EntityPlan | undefined = undefined;
  idClass: IdClass | undefined = undefined;
  /** For the array that an ORM's collection holds. */
  collected: Site | undefined = undefined;
  items: Site | undefined = undefined;

  constructor(declared: Type, context?: Context) {
    this.declared = declared;
    this.context = context;
  }
}

/** One field of a plan. Descriptors come in many shapes, which engines read slowly, so it repeats what is read often. */
export interface Step {
  readonly field: Field;
  readonly name: string;
  readonly wireKey: string;
  readonly key: StoredKey;
  readonly loops: boolean;
  readonly ref: Field["ref"];
  /** Set if the `relations` option applies to it. */
  readonly relation: Field["relation"];
  /** A string, number, boolean or Date in it is written as it is: it is no relation, and has no codec or mask. */
  takesLeaves: boolean;
  /** It is in the row and is written wherever its entity is written in full, so generated code can read it unasked. */
  isDirect: boolean;
  /** Undefined until the field is first read. */
  access: Access | undefined;
  /** By `EntityBatch.scopeVariantOf`. A field that is read through a screen has one: that of its last value. */
  readonly sites: (Site | undefined)[];
}

export type Row = Readonly<Record<string, unknown>>;

/** Generated for a type of an ORM. For each field, it does `out = put(out, visit, visit.mayRead(0) && row.name)`. */
export type EntityWriter = <Holder, Visit extends { mayRead(index: number): boolean }>(
  put: (out: Holder, visit: Visit, value: unknown) => Holder,
  out: Holder,
  visit: Visit,
  row: Row,
) => Holder;

class PlanningScreen extends Screen {
  accessTo(field: Field, batch: EntityBatch): Access {
    const { name, given, privateTo, masked } = field;
    if (given !== undefined || privateTo) return "screen";
    const rules = this.rulesFor(name, field);
    if (this.withholds(name, field, rules)) return "withheld";
    if (masked || this.maskOf(field, rules) || this.codecOf(name, field.type)) return "screen";
    if (rules.some(({ innerVaries }) => innerVaries)) return "screen";
    return batch.isInRow(name) ? "row" : "adapter";
  }

  siteOf(field: Field): Site {
    return new Site(field.type, this.contextOf(field.name, field.type, this.rulesFor(field.name, field)));
  }
}

/** How the entities of one class are written where one type is declared. */
export class EntityPlan {
  readonly orm: OrmAdapter;
  readonly batch: EntityBatch;
  /** Undefined if they are left to the interpreter, as those with a `toJSON` of their own are. */
  readonly layout: Layout | undefined;
  /** One for each of the type's fields. */
  readonly steps: readonly Step[];
  /** Those that stand for an entity where its loop is cut. */
  readonly keySteps: readonly Step[];
  readonly entityClass: unknown;
  readonly writeEntity: EntityWriter | undefined;

  private readonly declared: ObjectType;
  private readonly context: Context | undefined;
  private readonly toJSON: unknown;
  private screen: PlanningScreen | undefined = undefined;
  private screened: object | undefined = undefined;

  constructor(walk: Walk, declared: ObjectType, first: object, orm: OrmAdapter, batch: EntityBatch, context?: Context) {
    this.orm = orm;
    this.batch = batch;
    this.declared = declared;
    this.context = context;
    // Data can have a `constructor` of its own. No other entity has this plan as its class.
    this.entityClass = Object.hasOwn(first, "constructor") ? this : first.constructor;
    this.toJSON = (first as Row).toJSON;
    this.layout = layoutFor(walk, declared, first, orm);
    this.steps = this.layout ? stepsOf(this.layout) : [];
    this.writeEntity = (this.layout?.type as { writeEntity?: EntityWriter } | undefined)?.writeEntity;
    this.keySteps = this.steps.filter(({ field }) => field.isKey);
  }

  /** Whether the libraries would answer for this entity as they do for the first. */
  covers(type: Type, entity: object, context: Context | undefined): boolean {
    return (
      type === this.declared &&
      entity.constructor === this.entityClass &&
      (entity as Row).toJSON === this.toJSON &&
      (context === this.context || haveSameSources(context, this.context)) &&
      this.batch.fits(entity, context?.scope)
    );
  }

  /** What `Screen.read` gives. `row` is the entity's, from `EntityBatch.rowOf`. */
  read(step: Step, entity: object, row: Row): unknown {
    const { name, field } = step;
    const access = step.access ?? this.decide(step, entity);
    if (access === "row") return row[name];
    if (access === "adapter") return this.orm.read(entity, name, field);
    if (access === "withheld") return undefined;
    const site = new Site(field.type);
    const value = this.screenFor(entity).read(name, field, site);
    step.sites[0] = site;
    return value;
  }

  /** Where the value that `read` has just given is written. */
  siteOf(step: Step, entity: object, value: unknown): Site {
    const variant = step.access !== "screen" && isObject(value) ? (this.batch.scopeVariantOf?.(value) ?? 0) : 0;
    return (step.sites[variant] ??= this.screenFor(entity).siteOf(step.field));
  }

  private decide(step: Step, entity: object): Access {
    const access = this.screenFor(entity).accessTo(step.field, this.batch);
    step.isDirect = access === "row" && !step.relation && !step.loops;
    step.takesLeaves &&= access !== "screen";
    return (step.access = access);
  }

  private screenFor(entity: object): PlanningScreen {
    if (!this.screen || this.screened !== entity)
      this.screen = new PlanningScreen(this.layout?.type, entity, this.orm, this.context);
    this.screened = entity;
    return this.screen;
  }
}

function haveSameSources(one: Context | undefined, other: Context | undefined): boolean {
  return haveSameItems(one?.types, other?.types) && haveSameItems(one?.models, other?.models);
}

function layoutFor(walk: Walk, declared: ObjectType, entity: object, orm: OrmAdapter): Layout | undefined {
  if (declared.isError || shapeOf(entity) !== "object") return undefined;
  const type = actualType(walk, declared, entity, "object", orm, true);
  // A listed subtype can be told by an object's data, so the next object of the class may be another.
  const isPicked = type !== declared && "discriminator" in type;
  return type.runtime === RUNTIME && !isPicked ? layoutOf(type) : undefined;
}

function stepsOf(layout: Layout): Step[] {
  if (layout.keys.length === 0) prepare(layout);
  const { type, keys } = layout;
  const taken = takenKeyOf(type);
  const stepOf = (field: Field, index: number): Step => ({
    field,
    name: field.name,
    wireKey: field.key,
    key: keys[index] as StoredKey,
    loops: field.loops === true,
    ref: field.ref,
    relation: field.isKey ? undefined : field.relation,
    takesLeaves: !field.ref && !field.relation && !canBeConverted(field.type),
    isDirect: false,
    access: field.only === "input" || field.key === taken ? "withheld" : undefined,
    sites: [],
  });
  return type.fields.map(stepOf);
}

function canBeConverted(type: Type): boolean {
  return type.kind === "union" ? type.members.some(canBeConverted) : type.kind === "converted";
}

/** Each entity of a long stream could need a plan of its own. */
const MAX_PLANS = 64;

export function planFor(
  walk: Walk,
  type: ObjectType,
  entity: object,
  orm: OrmAdapter,
  context: Context | undefined,
): EntityPlan | undefined {
  const plans = (walk.entityPlans ??= []) as EntityPlan[];
  for (const plan of plans) if (plan.covers(type, entity, context)) return plan;
  const batch = orm.batchOf?.(entity, context?.scope);
  if (!batch) return undefined;
  const plan = new EntityPlan(walk, type, entity, orm, batch, context);
  if (plans.unshift(plan) > MAX_PLANS) plans.pop();
  return plan;
}
