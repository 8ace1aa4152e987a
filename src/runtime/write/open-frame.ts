import { ANY, ANY_OBJECT } from "../builtin-types.js";
import type { Field, Type } from "../descriptors.js";
import { takenKeyOf } from "../discriminators.js";
import { Failure, within } from "../failure.js";
import { elementContexts } from "../withheld/context.js";
import { type Screen, screenOf } from "../withheld/screen.js";
import { type Listed, unlistedIn } from "../withheld/unlisted.js";
import { keyFields, otherKeys, readMember } from "./members.js";
import type { Container, Frame, Renderer, Slot } from "./renderer.js";
import type { Leaf } from "./values.js";
import { AS_KEY, type Extent, FULL, INDIRECT, KEY, NULL, REFERENCE, SHORT, type Via, type Walk } from "./walk.js";

export const CIRCULAR = "[Circular]";
const NO_FIELDS: readonly string[] = [];

export function missingKey({ name }: Type): Failure {
  return new Failure("invalid", `This ${name} is written as its key, but the key has no value.`);
}

export function writeLeaf(walk: Walk, renderer: Renderer, slot: Slot, value: Leaf): void {
  if (value !== null || !slot.isField || walk.settings.nulls === "keep") renderer.leaf(slot, value);
}

/** Applies the cycle policy to an object or list: opens its frame, or writes what stands in its place. */
export function openFrame(
  walk: Walk,
  renderer: Renderer,
  slot: Slot,
  container: Container,
  cut?: Extent,
): Frame | undefined {
  const { type, value, identity, shape, orm, context } = container;
  const { standIn } = walk;
  const outer = slot as Partial<Frame>;
  // A repeated object is written without its looping members. An undeclared member that holds an object counts as one.
  if (outer.extent === SHORT && !slot.field && (outer.type?.kind !== "object" || outer.type.indexLoops || standIn))
    return;

  const keys = shape === "map" ? [...(value as Map<unknown, unknown>).keys()] : undefined;
  const isList = keys ? (renderer.pairsOnly ?? needsPairs(type, keys)) : shape === "list";
  const record = type.kind === "object" && !keys && !isList ? type : undefined;
  const tracked =
    "tracked" in type || type.kind === "any" || (type.kind === "object" && (!record || standIn !== undefined));
  const identified =
    renderer.identifies?.(type, isList) ?? (walk.preserves && (!isList || walk.settings.arrays === "wrapped"));
  const outerGuards = tracked && isList ? walk.lists?.get(identity) : undefined;

  let via: Via = slot.via < AS_KEY && !standIn && orm?.isStub?.(value, context?.scope) ? AS_KEY : slot.via;
  // A list or dictionary has no key. It is written in full, with each of its members as a key.
  if (via >= AS_KEY && !record?.fields.length && type !== ANY_OBJECT) via = INDIRECT;
  let extent: Extent = FULL;
  if (cut !== undefined) extent = cut;
  else if (!isList)
    extent = walk.enter(identity === value || context?.origin ? type : ANY, identity, tracked, via, identified);
  else {
    walk.id = 0;
    if (identified && slot.via < AS_KEY && walk.identify(identity)) extent = REFERENCE;
    else if (outerGuards === walk.guards) extent = walk.cut(via);
    else {
      walk.enterList(slot.key === undefined);
      if (tracked) (walk.lists ??= new Map()).set(identity, walk.guards);
    }
  }
  if (extent < KEY) {
    if (extent === REFERENCE) renderer.reference(slot, walk.id, type);
    else if (extent === NULL || outer.type?.kind === "tuple") writeLeaf(walk, renderer, slot, null);
    return;
  }

  const screen = keys || isList ? undefined : screenOf(type, value, orm, context);
  if (screen && standIn) screen.keepsKeys = true;
  if (walk.depth > walk.deepest) walk.deepest = walk.depth;
  const members = record && extent > KEY ? standIn?.membersOf(record, value, context) : undefined;
  let fields: readonly Field[] = record ? (members?.fields ?? renderer.fieldsOf?.(record, value) ?? record.fields) : [];
  let rest: readonly unknown[] = [];
  if (extent === KEY) {
    fields = record ? keyFields(record, value, fields, orm) : [];
    const unlisted = record && (record as Listed).hasUnlisted ? unlistedIn(record, value) : NO_FIELDS;
    const isLacking = (field: Field): boolean => unlisted.includes(field.name) || lacks(container, screen, field);
    // A `toJSON` may have renamed the key, as `_id` to `id`, and a stand-in does not put it back.
    if (standIn && context?.origin && fields.some(isLacking)) fields = keyFields(ANY_OBJECT, value);
    if (fields.length === 0 || fields.some(isLacking)) {
      walk.leave(KEY);
      if (via < AS_KEY) renderer.leaf(slot, CIRCULAR);
      else if (slot.via >= AS_KEY && fields.length > 0) throw missingKey(type);
      return;
    }
  } else if (isList) rest = Array.isArray(value) ? value : [...(value as Iterable<unknown>)];
  else rest = keys ?? members?.rest ?? otherKeys(type, value, orm);
  if (record?.discriminatorKey !== undefined && extent > KEY && renderer.hasDiscriminators) {
    const taken = takenKeyOf(record);
    fields = fields.filter(({ key }) => key !== taken);
    rest = rest.filter((key) => key !== taken);
  }
  const isRecord = record && extent > KEY && fields.length > 0 && (!orm || orm.guardedIn !== undefined);

  return {
    type,
    value,
    identity,
    shape,
    orm,
    parent: slot,
    isList,
    extent,
    id: extent === KEY ? 0 : walk.id,
    fields,
    rest,
    screen,
    unlisted: members?.unlisted ?? (isRecord ? unlistedIn(record, value) : NO_FIELDS),
    contextOf: context && (keys || isList) ? elementContexts(context, rest.length) : undefined,
    context: undefined,
    outerGuards,
    next: 0,
    declared: ANY,
    key: undefined,
    field: undefined,
    isField: false,
    via: INDIRECT,
    hops: slot.hops,
    segment: undefined,
  };
}

function lacks({ value, orm }: Container, screen: Screen | undefined, field: Field): boolean {
  try {
    return ((screen ? screen.read(field.name, field) : readMember(value, field.name, field, orm)) ?? null) === null;
  } catch (error) {
    throw within(error, field.name);
  }
}

function needsPairs(type: Type, keys: readonly unknown[]): boolean {
  if (type.kind === "map" && type.form === "pairs") return true;
  if (keys.every((key) => typeof key === "string")) return false;
  const isName = (key: unknown): boolean => typeof key === "string" || typeof key === "number";
  return !keys.every(isName) || new Set(keys.map(String)).size < keys.length;
}
