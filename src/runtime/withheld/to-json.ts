import type { Type } from "../descriptors.js";
import { isStackOverflow } from "../failure.js";
import type { OrmAdapter } from "../libraries/library.js";
import { registry } from "../registry.js";
import type { Mirror } from "./context.js";
import { twinInfo, untangled } from "./twins.js";

export type ToJSON = (this: object, ...args: unknown[]) => unknown;

/** What a generated `toJSON` carries. Mongoose copies a class's methods to its documents, and this goes with them. */
export interface Generated {
  readonly type: Type;
  /** The `toJSON` that the class declared, which the generated one has replaced. */
  readonly own: ToJSON | undefined;
}

export const GENERATED: unique symbol = /* @__PURE__ */ Symbol.for("cyclesafe.toJSON");

export function generatedIn(method: unknown): Generated | undefined {
  return typeof method === "function" ? (method as { [GENERATED]?: Generated })[GENERATED] : undefined;
}

/** The `toJSON` that says what the value's author wants sent: not the generated one, nor an ORM's default. */
export function ownToJSON(value: object, orm: OrmAdapter | undefined, start: object = value): ToJSON | undefined {
  return toJSONOf(value, orm, start, false);
}

/** The `toJSON` of the value's ORM, which native code would call if the value had no other. */
export function defaultToJSON(value: object, orm: OrmAdapter | undefined): ToJSON | undefined {
  return orm?.toJSON ?? toJSONOf(value, orm, value, true);
}

function toJSONOf(
  value: object,
  orm: OrmAdapter | undefined,
  start: object,
  takesDefault: boolean,
): ToJSON | undefined {
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON !== "function") return undefined;
  // A Proxy can give one that no prototype has.
  let fallback: unknown = toJSON;
  for (let holder = start as object | null; holder; holder = Object.getPrototypeOf(holder) as object | null) {
    if (!Object.hasOwn(holder, "toJSON")) continue;
    const method: unknown = Reflect.get(holder, "toJSON", value);
    if (typeof method !== "function") return undefined;
    const generated = generatedIn(orm?.isAround?.(method) ? registry().byPrototype.get(holder)?.toJSON : method);
    if (!generated) return !takesDefault && orm?.isDefaultToJSON?.(holder, value) ? undefined : (method as ToJSON);
    if (generated.own) return generated.own;
    fallback = undefined;
  }
  return fallback as ToJSON | undefined;
}

/** A `toJSON` or codec can start a walk of its own, which has to know that these are still being written. */
const converting: unknown[] = [];

export function isConverting(value: unknown): boolean {
  return converting.includes(value);
}

/** A walk that a `toJSON` starts on a twin must stay among twins, or it would meet the loop after all. */
export function isInsideTwin(): boolean {
  return converting.some(twinInfo);
}

export function whileConverting<Result>(value: unknown, convert: () => Result): Result {
  converting.push(value);
  try {
    return convert();
  } finally {
    converting.pop();
  }
}

export interface Conversion {
  readonly result: unknown;
  /** What the method was called on: the value, or its twin. */
  readonly origin: object;
  /** Set if a library made the result by copying the value's members, and no `toJSON` of the app did. */
  readonly mirror?: Mirror;
  /** Replaces the value in the search for loops. A summary of a user inside that same user is no loop. */
  readonly identity?: object;
}

export function callToJSON(value: object, method: ToJSON, args: unknown[], orm: OrmAdapter | undefined): Conversion {
  const callOn = (origin: object): Conversion => ({
    result: whileConverting(origin, () => method.apply(origin, args)),
    origin,
  });
  if (orm?.stores) return callOn(untangled(value));
  try {
    return callOn(value);
  } catch (error) {
    // `instanceToPlain(this)` and its like follow a loop until the stack is full.
    const twin = isStackOverflow(error) ? untangled(value) : value;
    if (twin === value) throw error;
    return callOn(twin);
  }
}
