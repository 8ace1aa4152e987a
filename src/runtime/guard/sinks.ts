import { ANY } from "../builtin-types.js";
import type { Type } from "../descriptors.js";
import { isObject, shapeOf } from "../write/values.js";
import { copyDocument, NATIVE_PLANNER, nativeWalk } from "./documents.js";
import { GetterRenderer, gettersOf } from "./getters.js";
import { note } from "./known-types.js";
import { NATIVE } from "./native.js";
import { onEachValue } from "./observables.js";
import { newPlans } from "./plans/find.js";
import type { Planner } from "./plans/plan.js";

/* What the transformer puts around the values that reach a sink. */

/** The sink does not send an Error as JSON: Fastify gives it to the error handler. */
export const PASSES_ERRORS = 1;
/** The sink can have a response schema, which reads getters. */
export const KEEPS_GETTERS = 2;

const GETTER_PLANNER: Planner = {
  plans: /* @__PURE__ */ newPlans(),
  suits: (value) => NATIVE_PLANNER.suits(value) && gettersOf(value).length === 0,
  rendererFor: (walk) => new GetterRenderer(walk, (got) => guard(ANY, got, KEEPS_GETTERS)),
};

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof (value as { then?: unknown }).then === "function";
}

/** Whether the value goes to the sink unguarded, as a stream or a string does. */
export function isPassed(type: Type, value: unknown, flags: number): boolean {
  if (!isObject(value)) return typeof value !== "bigint";
  return (
    isThenable(value) || (flags & PASSES_ERRORS ? shapeOf(value) === "error" : false) || NATIVE.keeps(value, type, true)
  );
}

/** A copy that native code writes as it would have written the value, without the loops and what is withheld. */
export function guard(type: Type, value: unknown, flags = 0): unknown {
  if (isPassed(type, value, flags)) return value;
  const copy = copyOf(type, value, flags);
  // `res.send("a")` sends HTML, but an object whose `toJSON` gives "a" is sent as JSON. So an object stays one.
  return isObject(copy) || !isObject(value) ? copy : { toJSON: () => copy };
}

function copyOf(type: Type, value: unknown, flags: number): unknown {
  const planner = flags & KEEPS_GETTERS ? GETTER_PLANNER : isMostlyTyped(type) ? {} : NATIVE_PLANNER;
  return copyDocument(nativeWalk(type), type, value, planner);
}

/** Generated copiers are faster than plans, but they leave an instance behind `any` to the interpreter. */
function isMostlyTyped(type: Type): boolean {
  const isTyped = (one: Type): boolean => (one.kind === "list" ? one.item : one).kind !== "any";
  return isTyped(type) && (type.kind !== "object" || type.fields.every((field) => isTyped(field.type)));
}

/** Guards what lies at `path`, in which `*` is each element. The holders on the way are copied. */
export function guardAt(type: Type, value: unknown, [step, ...path]: readonly string[], flags = 0): unknown {
  if (step === undefined) return guard(type, value, flags);
  if (!isObject(value)) return value;
  if (step === "*")
    return Symbol.iterator in value
      ? [...(value as Iterable<unknown>)].map((one) => guardAt(type, one, path, flags))
      : value;
  if (!(step in value)) return value;
  if (Array.isArray(value))
    return value.map((one: unknown, at) => (String(at) === step ? guardAt(type, one, path, flags) : one));
  const copy = Object.create(Object.getPrototypeOf(value) as object | null) as object;
  const member = guardAt(type, Reflect.get(value, step), path, flags);
  return Object.defineProperty(Object.assign(copy, value), step, {
    value: member,
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

/** Guards what a handler returns, or resolves to. */
export function guardResult(type: Type, handler: unknown, flags = 0): unknown {
  if (typeof handler !== "function") return handler;
  return new Proxy(handler, {
    apply(target, self, args): unknown {
      const result: unknown = Reflect.apply(target as () => unknown, self, args);
      // Fastify's `reply` is a thenable too, and a handler that returns it has to give back that very object.
      if (!isThenable(result) || args.includes(result)) return guard(type, result, flags);
      return Promise.resolve(result).then((resolved) => guard(type, resolved, flags));
    },
  });
}

/** For a sink that serializes later, as Koa does its body: until then, the app can read and change the value. */
export function guardLater(type: Type, value: unknown): unknown {
  if (!isObject(value) || isPassed(type, value, 0)) return isObject(value) ? value : guard(type, value);
  if (Object.getOwnPropertyDescriptor(value, "toJSON")?.configurable === false) return guard(type, value);
  const toJSON = (): unknown => copyOf(type, value, 0);
  const proxy = new Proxy(value, {
    get(target, key): unknown {
      if (key === "toJSON") return toJSON;
      const member: unknown = Reflect.get(target, key);
      // A Map's methods, and those that use a `#private` field, work only on the object itself.
      const isMethod = typeof member === "function" && key !== "constructor" && !Object.hasOwn(target, key);
      return isMethod ? member.bind(target) : member;
    },
    set: (target, key, given) => Reflect.set(target, key, given),
  });
  note(type, proxy);
  return proxy;
}

/** Notes the static type of a value that goes on as `any`, for the guard or the interceptor that meets it later. */
export function declared(type: Type, value: unknown): unknown {
  if (value instanceof Promise) {
    // The caller gets the chained promise, so the note is made before it goes on, and a rejection is still its own.
    return value.then((resolved: unknown) => declared(type, resolved));
  }
  if (isThenable(value)) return withNotedResult(type, value);
  const observed = onEachValue(value, (emitted) => {
    note(type, emitted);
  });
  if (!observed) note(type, value);
  return observed ?? value;
}

/** Calling `then` would run a Mongoose query too early, and the caller may still want `.lean()`. So this waits. */
function withNotedResult(type: Type, query: PromiseLike<unknown>): unknown {
  const then = (resolve?: (value: unknown) => unknown, reject?: (error: unknown) => unknown): unknown =>
    query.then((resolved) => declared(type, resolved)).then(resolve, reject);
  return new Proxy(query, { get: (target, key): unknown => (key === "then" ? then : Reflect.get(target, key)) });
}
