import type { BoundClass, BoundModel, Handle } from "./descriptors.js";
import { Failure } from "./failure.js";

interface Registry {
  readonly byId: Map<string, unknown>;
  readonly byPrototype: WeakMap<object, BoundClass>;
  /** See `untilNextBinding`. An older copy of the runtime makes the registry without it. */
  forgetters?: (() => void)[];
}

let shared: Registry | undefined;

/** The classes and codecs that have loaded. Every package and every copy of the runtime sees the same ones. */
export function registry(): Registry {
  return (shared ??= (globalThis as Record<symbol, Registry | undefined>)[Symbol.for("cyclesafe.registry")] ??=
    {
      byId: new Map(),
      byPrototype: new WeakMap(),
    });
}

/** What was worked out from the classes and schemas at hand has to be forgotten when another one loads. */
export function untilNextBinding(forget: () => void): void {
  (registry().forgetters ??= []).push(forget);
}

/** Called when a class, a schema, a library or a decorator is added. */
export function forgetLearned(): void {
  for (const forget of registry().forgetters?.splice(0) ?? []) forget();
}

/** Called where a schema or model is made. */
export function bindModel<Model extends object>(handle: Handle<BoundModel>, model: Model): Model {
  if (handle.value?.model !== model) bind(handle, { model });
  return model;
}

export function bind<Value>(handle: Handle<Value>, value: Value): void {
  handle.value = value;
  forgetLearned();
  registry().byId.set(handle.id, value);
}

/** The class or codec behind a handle, if its file has loaded. Another package's is found by its id. */
export function findBound<Value>(handle: Handle<Value>): Value | undefined {
  return handle.value ?? (registry().byId.get(handle.id) as Value | undefined);
}

export function bound<Value>(handle: Handle<Value>): Value {
  const value = findBound(handle);
  if (value) return value;
  throw new Failure("setup", `${handle.name} is not loaded. Import its file, and build that file with cyclesafe.`);
}

/** The nearest class of the value that generated code knows and `accepts`. */
export function classOf(value: object, accepts: (found: BoundClass) => unknown): BoundClass | undefined {
  const { byPrototype } = registry();
  for (let above: unknown = value; (above = Object.getPrototypeOf(above));) {
    const found = byPrototype.get(above);
    if (found && accepts(found)) return found;
  }
  return undefined;
}
