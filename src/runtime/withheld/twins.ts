import { isBson } from "../libraries/bson.js";
import { ormOf } from "../libraries/library.js";
import { isObject, shapeOf } from "../write/values.js";

/*
 * Some `toJSON` methods copy all that an object leads to, and so never finish on a loop. They are called on a twin: a
 * copy of the graph with the same classes and no loop. In the twin of author → books → author, the second author has no
 * books.
 */

export interface Twin {
  readonly real: object;
  /** Another twin of the same object has come before it, and that one is whole. */
  readonly isRepeat: boolean;
}

type Holder = Record<string, unknown>;

const twins = /* @__PURE__ */ new WeakMap<object, Twin>();

export function twinInfo(value: unknown): Twin | undefined {
  return isObject(value) ? twins.get(value) : undefined;
}

function isCompound(value: unknown): value is object {
  return isObject(value) && shapeOf(value) !== "leaf" && !isBson(value);
}

function isCollection(value: object): value is unknown[] | Set<unknown> | Map<unknown, unknown> {
  return Array.isArray(value) || value instanceof Set || value instanceof Map;
}

/** The objects whose properties are the value's members. */
function holdersOf(value: object): Holder[] {
  const stores = ormOf(value)?.stores?.map((name) => (value as Holder)[name]);
  return (stores?.filter(isObject) ?? [value]) as Holder[];
}

/** No getter runs, since one may make a query. */
function entriesOf(holder: Holder): [string, unknown][] {
  return Object.keys(holder).map((key) => [key, Object.getOwnPropertyDescriptor(holder, key)?.value]);
}

/** The objects from which a loop can be reached. */
function tangledIn(root: object): ReadonlySet<unknown> {
  const verdicts = new Map<object, boolean>();
  const isTangled = (value: unknown): boolean => {
    if (!isCompound(value)) return false;
    let verdict = verdicts.get(value);
    if (verdict !== undefined) return verdict;
    verdicts.set(value, true);
    const members = isCollection(value)
      ? [...value.values()]
      : holdersOf(value)
          .flatMap(entriesOf)
          .map(([, one]) => one);
    verdict = members.filter(isTangled).length > 0;
    verdicts.set(value, verdict);
    return verdict;
  };
  isTangled(root);
  return new Set([...verdicts].flatMap(([value, verdict]) => (verdict ? [value] : [])));
}

function shallowCopy(value: object): Holder {
  const copy = Object.create(Object.getPrototypeOf(value) as object | null) as Holder;
  for (const key of Reflect.ownKeys(value)) {
    const own = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
    Object.defineProperty(copy, key, "value" in own ? { ...own, writable: true, configurable: true } : own);
  }
  return copy;
}

/** A repeat keeps the objects that it points to, so that `ret.author.name` in a transform finds one. */
const REPEAT_DEPTH = 1;

/** The value itself if it leads to no loop, or else its twin. */
export function untangled(root: object): object {
  const tangled = tangledIn(root);
  const met = new Set<object>();

  /** `depth` is set inside an object that is met again: how many more references may be followed. */
  const twinOf = (value: unknown, depth?: number): unknown => {
    if (!isObject(value) || !tangled.has(value)) return value;
    if (depth === undefined && met.has(value)) depth = REPEAT_DEPTH;
    if (depth === undefined) met.add(value);
    if (value instanceof Map)
      return new Map(depth === undefined ? [...value].map(([key, one]) => [key, twinOf(one)]) : []);
    if (isCollection(value)) return depth === undefined ? [...value].map((one) => twinOf(one)) : [];

    const twin = shallowCopy(value);
    twins.set(twin, { real: value, isRepeat: depth !== undefined });
    const orm = ormOf(value);
    for (const name of orm?.stores ?? []) if (isObject(twin[name])) twin[name] = shallowCopy(twin[name]);
    for (const holder of holdersOf(twin)) {
      for (const [key, member] of entriesOf(holder).filter(([, one]) => tangled.has(one))) {
        const isList = isCollection(member as object);
        if (depth === 0 && !isList) Reflect.deleteProperty(holder, key);
        else holder[key] = twinOf(member, depth === undefined ? undefined : Math.max(depth - 1, 0));
      }
    }
    return twin;
  };
  return twinOf(root) as object;
}
