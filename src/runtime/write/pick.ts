import { remember } from "../../shared/memo.js";
import type { Field, ObjectType, Picker, Type } from "../descriptors.js";
import { isBson } from "../libraries/bson.js";
import { ormOf } from "../libraries/library.js";
import { classOf } from "../registry.js";
import { readMember } from "./members.js";
import { isObject, shapeOf } from "./values.js";

/**
 * Chooses among a union's members or a type's subtypes: by class, then by literal fields, then by required fields,
 * then by the most fields present. A union's other members that fit and declare more of the value are merged with the
 * best, and what any of them hides stays hidden.
 */
export function pick(candidates: readonly Type[], value: unknown): Type | undefined {
  let best: Type[] = [];
  let highest = 0;
  for (const candidate of candidates) {
    const score = fit(candidate, value);
    if (score > highest) [best, highest] = [[candidate], score];
    else if (score === highest && score > 0) best.push(candidate);
  }
  const [first] = best;
  const [base, subtype] = candidates;
  if (
    base?.kind === "object" &&
    subtype &&
    base.subtypes?.[0] === subtype &&
    base.subtypes.length === candidates.length - 1
  ) {
    // A value with none of the fields that the subtypes add is written as the base type.
    if (first === base) return first;
  } else if (first?.kind === "object" && highest >= SAME_LITERALS) {
    best = withOthers(
      best,
      candidates.filter((one) => !best.includes(one)),
      value as object,
      highest >= SAME_CLASS,
    );
  }
  return best.length < 2 || (first?.kind === "object" && first.subtypes?.includes(best[1] as Type))
    ? first
    : merge(best);
}

/** Adds each member of the union that declares a field of the value which the best members lack. */
function withOthers(best: Type[], others: readonly Type[], value: object, isInstance: boolean): Type[] {
  const chosen = best.filter((type) => type.kind === "object");
  const orm = ormOf(value);
  const isKnown = (name: string): boolean =>
    chosen.some(({ fields, excluded }) => fields.some((one) => one.name === name) || excluded?.includes(name));
  const addsField = (field: Field): boolean => {
    const isSame = ({ name, type }: Field): boolean => name === field.name && type === field.type;
    if (field.accessor || chosen.some(({ fields }) => fields.some(isSame))) return false;
    const member = readMember(value, field.name, field, orm);
    return isKnown(field.name) ? isObject(member) && shapeOf(member) !== "leaf" : member !== undefined;
  };
  const adds = ({ fields, index, indexKeys }: ObjectType): boolean =>
    fields.some(addsField) ||
    (index !== undefined &&
      !isInstance &&
      Object.keys(value).some((key) => !isKnown(key) && indexKeys?.test(key) !== false));
  const fits = (type: Type): type is ObjectType =>
    type.kind === "object" && !type.isError && !(isInstance && type.class) && fitObject(type, value) >= SAME_LITERALS;

  const adding = others.filter((type) => type.kind === "object" && adds(type) && fits(type));
  if (adding.length === 0 || chosen.length < best.length) return best;
  return [...best, ...others.filter((type) => adding.includes(type) || (fits(type) && type.excluded))];
}

/** A quicker `pick`, for candidates that one literal field tells apart. */
export function pickBy(name: string, cases: readonly (readonly [unknown, Type])[]): Picker {
  const byLiteral = new Map(cases);
  return (candidates, value) => byLiteral.get((value as Record<string, unknown>)[name]) ?? pick(candidates, value);
}

/** A quicker `pick`, for scalars beside at most one list and one object, as in a JSON type. */
export function pickByShape(list: Type | undefined, object: Type | undefined): Picker {
  return (candidates, value) => {
    if (!isObject(value)) return undefined;
    return Array.isArray(value)
      ? (list ?? object)
      : value.constructor === Object
        ? (object ?? list)
        : pick(candidates, value);
  };
}

const SAME_CLASS = 2 ** 40;
const SAME_LITERALS = 2 ** 30;
const NONE_MISSING = 2 ** 20;

/** Zero for a type that the value cannot be. */
function fit(type: Type, value: unknown): number {
  if (type.kind === "converted") {
    const score = fit(type.source, value);
    if (type.codec) return score && score + 0.25;
    return isObject(value) && "toJSON" in value ? score + 0.25 : Math.max(score - 0.25, 0);
  }
  if (type.kind === "union") return Math.max(0, ...type.members.map((member) => fit(member, value)));
  if (type.kind === "literal") return type.value === value ? 2 : 0;
  if (!isObject(value)) return type.kind === typeof value ? 1 : 0;

  const shape = shapeOf(value);
  if (shape === "leaf") return type.kind === ("getTime" in value ? "date" : "bytes") ? 1 : 0;
  if (shape === "map") return type.kind === "map" ? 1 : 0;
  if (shape === "list") {
    if (type.kind !== "tuple") return type.kind === "list" ? 1 : 0;
    const { length } = value as unknown[];
    return length >= type.minLength && (type.restAt !== undefined || length <= type.items.length) ? 1 : 0.5;
  }
  return type.kind === "object" ? fitObject(type, value) : 0;
}

function fitObject(type: ObjectType, value: object): number {
  const { class: handle } = type;
  if (
    handle &&
    (classOf(value, (found) => found.handle.id === handle.id) ??
      (isBson(value) && value.constructor.name === handle.name))
  ) {
    return SAME_CLASS + (handle.bases?.length ?? 0);
  }
  const orm = ormOf(value);
  // A type such as Decimal is described without fields, so its values are told by having a `toJSON` of their own.
  if (type.unconverted && type.fields.length === 0) {
    const isValue = "toJSON" in value && !orm && !classOf(value, (found) => found.handle.annotated);
    return isValue ? SAME_LITERALS + NONE_MISSING + 1 : 0;
  }
  if (isBson(value)) return 0;
  let score = SAME_LITERALS + NONE_MISSING + 1 + (type.excluded?.filter((name) => name in value).length ?? 0);
  let missing = 0;
  let clashes = 0;
  for (const field of type.fields) {
    if (field.accessor && !(field.name in value)) continue;
    const member = field.accessor ? true : readMember(value, field.name, field, orm);
    if (member === undefined) missing |= field.optional || field.unloadable ? 0 : 1;
    else if (isLiteral(field.type) && !field.accessor && fit(field.type, member) === 0 && member !== null) clashes = 1;
    else score++;
  }
  if (type.index && Object.keys(value).some((key) => !type.fields.some(({ name }) => name === key))) score += 0.5;
  return score - clashes * SAME_LITERALS - missing * NONE_MISSING;
}

function isLiteral(type: Type): boolean {
  if (type.kind === "union") return type.members.every(isLiteral);
  return type.kind === "literal" || type.kind === "null" || type.kind === "undefined";
}

interface Merged {
  type?: Type;
  readonly with: WeakMap<Type, Merged>;
}

const merged: Merged = { with: /* @__PURE__ */ new WeakMap() };

function merge(types: readonly Type[]): Type {
  let node = merged;
  for (const type of types) node = remember(node.with, type, () => ({ with: new WeakMap() }));
  return (node.type ??= mergeAnew(types));
}

function anyOf(types: readonly Type[]): Type {
  const members = [...new Set(types.flatMap((type) => (type.kind === "union" ? type.members : type)))];
  return (
    members.find(({ kind }) => kind === "any" || members.length === 1) ?? { kind: "union", name: "", members, pick }
  );
}

function mergeAnew(types: readonly Type[]): Type {
  const first = types[0] as Type;
  if (first.kind === "list" || first.kind === "tuple") {
    const items = types.flatMap((type) => (type.kind === "list" ? type.item : type.kind === "tuple" ? type.items : []));
    return { kind: "list", name: first.name, container: "array", item: anyOf(items), tracked: true };
  }
  if (first.kind === "map") {
    const maps = types.filter((type) => type.kind === "map");
    const [key, value] = [anyOf(maps.map((map) => map.key)), anyOf(maps.map((map) => map.value))];
    return { kind: "map", name: first.name, key, value, tracked: true };
  }
  if (first.kind !== "object") return first;

  const objects = types.filter((type) => type.kind === "object");
  const all = objects.flatMap((type) => type.fields);
  const excluded = [
    ...objects.flatMap((type) => type.excluded ?? []),
    ...all.filter(({ only }) => only === "input").map(({ name }) => name),
  ];
  const fields = all
    .filter((field) => !excluded.includes(field.name) && field === all.find(({ key }) => key === field.key))
    .map((field): Field => {
      const same = all.filter(({ name }) => name === field.name);
      const owners = objects.filter((type) => type.fields.some((one) => same.includes(one)));
      const models = [...owners.flatMap((type) => type.class ?? []), ...same.flatMap((one) => one.models ?? [])];
      return {
        ...field,
        type: anyOf(same.map(({ type }) => type)),
        loops: same.some(({ loops }) => loops),
        models: models.length > 0 ? models : undefined,
      };
    });
  const indexes = objects.flatMap(({ index }) => index ?? []);
  const patterns = objects.flatMap(({ index, indexKeys }) => (index ? [indexKeys?.source] : []));
  return {
    kind: "object",
    name: first.name,
    discriminator: first.discriminator,
    discriminatorKey: first.discriminatorKey,
    isNumbered: first.isNumbered,
    fields,
    excluded,
    withheld: objects.flatMap(({ withheld = [] }) => withheld),
    hasModels: objects.some((type) => type.class ?? type.hasModels),
    ...(indexes.length > 0 && !patterns.includes(undefined) && { indexKeys: new RegExp(patterns.join("|")) }),
    ...(indexes.length > 0 && { index: anyOf(indexes), indexLoops: objects.some(({ indexLoops }) => indexLoops) }),
    ...(objects.some(({ tracked }) => tracked) && { tracked: true }),
  };
}
