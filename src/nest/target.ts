import { remember } from "../shared/memo.js";

/** What the holder of a member says of the objects in it. A list hands it on to its elements. */
export interface Target {
  /** The class to write them as, where that is not their own: from `@Type` or `targetMaps`. */
  readonly type?: object;
  /** Whether class-transformer takes the object for a Map, all of whose keys it sends. */
  readonly isMap: (value: object) => boolean;
  /** They are what a `@Transform` gave, so the app has chosen their members itself. */
  readonly isTransformed?: boolean;
  /** Set if they are copies that `@SerializeOptions({ type })` has made: of the originals, or of their twins. */
  readonly retypedFrom?: "originals" | "twins";
  /** It is one of `lastingTarget`'s. */
  readonly isLasting?: boolean;
}

const isMap = (value: object): boolean => value instanceof Map;

export const USUAL_TARGET: Target = { isMap, isLasting: true };

const byType = new WeakMap<object, Target>();

/** A target that only names a class. It is the same object in every response, so plans can be kept for it. */
export function lastingTarget(type: object | undefined): Target {
  if (!type) return USUAL_TARGET;
  // `@Type` can give anything, and only an object can be a weak key.
  if (Object(type) !== type) return { type, isMap };
  return remember(byType, type, () => ({ type, isMap, isLasting: true }));
}

/** class-transformer does not treat its root as a Map, even if it is one. Nest makes each element of a list a root. */
export function rootTarget(response: unknown, retypedFrom: Target["retypedFrom"]): Target {
  const outermost: unknown[] = Array.isArray(response) ? response : [response];
  const maps = new Set<unknown>(outermost.filter((one) => one instanceof Map));
  if (maps.size === 0 && !retypedFrom) return USUAL_TARGET;
  return { isMap: (value) => isMap(value) && !maps.has(value), retypedFrom };
}

/** The class whose decorators class-transformer follows for the object. A plain object has none. */
export function modelFor(value: object, target: Target | undefined): object | undefined {
  return target?.type ?? (value.constructor === Object ? undefined : value.constructor);
}
