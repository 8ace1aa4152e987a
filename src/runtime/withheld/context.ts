import { remember } from "../../shared/memo.js";
import type { ObjectType, Type } from "../descriptors.js";
import { isBson } from "../libraries/bson.js";
import { ormOf } from "../libraries/library.js";
import { isObject } from "../write/values.js";

/** What is known of a value from the object that holds it. Lists and Maps hand it on to what they hold. */
export interface Context {
  /** What the value is a copy of, when it is part of the result of a `toJSON`. */
  readonly origin?: object;
  /**
   * How `origin` relates to the value. With `exact`, the value is its copy. With `alike`, `origin` is another element
   * of the same list, so it only tells what to hide. With `outer`, the value is a new object inside the copy, such as
   * `data` in `{ data: { ...this } }`.
   */
  readonly match?: "exact" | "alike" | "outer";
  /** The types that the holder's class declares for this member. Their tags apply, whatever the call's type says. */
  readonly types?: readonly ObjectType[];
  /** The classes and schemas that a library names for this member, as `ref: "User"` does. */
  readonly models?: readonly object[];
  /** See `OrmAdapter.scopeOf`. */
  readonly scope?: unknown;
  /** It is in an ORM's collection, which calls each `toJSON` with no argument. */
  readonly isCollected?: boolean;
  readonly mirror?: Mirror;
  /** See `Mirror.targets`. */
  readonly target?: unknown;
}

/** Describes a copy that a library made of an object, such as the result of an ORM's own `toJSON`. */
export interface Mirror {
  /** Set if a serializer has applied its rules already, with options such as groups: the names that it let through. */
  readonly allowed?: readonly string[];
  /** The member's name for each key of the copy, where the serializer renames members. */
  readonly names?: ReadonlyMap<string, string>;
  /** By key, what the serializer needs to copy that member in turn, such as the class that `@Type` names. */
  readonly targets?: ReadonlyMap<string, unknown>;
}

const records = /* @__PURE__ */ new WeakMap<Type, readonly ObjectType[]>();

/** The object types that a value of this type is or holds, in lists, Maps and unions. */
export function recordsOf(type: Type): readonly ObjectType[] {
  return remember(records, type, () => {
    const reached = new Set([type]);
    for (const one of reached) for (const inner of partsOf(one)) reached.add(inner);
    return [...reached].filter((one) => one.kind === "object");
  });
}

function partsOf(type: Type): readonly Type[] {
  if (type.kind === "list") return [type.item];
  if (type.kind === "map") return [type.value];
  if (type.kind === "converted") return [type.source];
  return type.kind === "tuple" ? type.items : type.kind === "union" ? type.members : [];
}

/** Reads a member of the object that a copy was made of. No getter runs, since one may make a query. */
export function storedIn(origin: object, name: string): unknown {
  if (origin instanceof Map) return origin.get(name);
  const orm = ormOf(origin);
  return orm ? orm.read(origin, name, undefined) : Object.getOwnPropertyDescriptor(origin, name)?.value;
}

/** What an ORM's wrapper stands for, or else the value. */
export function unwrapped(value: unknown): unknown {
  const orm = isObject(value) ? ormOf(value) : undefined;
  return orm?.unwrap ? orm.unwrap(value as object) : value;
}

function keyOf(value: object): string | undefined {
  const key = storedIn(value, "_id") ?? storedIn(value, "id");
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- an ObjectId has text of its own
  return key === undefined || key === null || (isObject(key) && !isBson(key)) ? undefined : String(key);
}

function agrees(copy: object, origin: object): boolean {
  return Object.entries(copy).every(([name, value]) => isObject(value) || (storedIn(origin, name) ?? value) === value);
}

/** Gives the context of each element of a list, or of each value of a Map. A `toJSON` may have sorted or filtered it. */
export function elementContexts(context: Context, length: number): (element: unknown, at: number | string) => Context {
  const { origin } = context;
  if (!origin || context.match === "outer") return () => context;
  const isList = Array.isArray(origin) || origin instanceof Set;
  const originals = isList ? [...(origin as Iterable<unknown>)].map(unwrapped) : [];
  let byKey: Map<string | undefined, object> | undefined;

  return (element, at) => {
    const near = typeof at === "string" ? storedIn(origin, at) : (originals[at] ?? originals[0]);
    if (!isObject(element) || !isObject(near) || element === near) return { ...context, origin: undefined };
    const key = isList ? keyOf(element) : undefined;
    if (key !== undefined && key !== keyOf(near)) {
      byKey ??= new Map(originals.filter(isObject).map((one) => [keyOf(one), one]));
      const found = byKey.get(key);
      return { ...context, origin: found ?? near, match: found ? context.match : "alike" };
    }
    const isExact = !isList || key !== undefined || (originals.length === length && agrees(element, near));
    return { ...context, origin: near, match: isExact ? context.match : "alike" };
  };
}
