import { settingsFor } from "./compiled.js";
import type { BoundClass, ClassHandle, Type } from "./descriptors.js";
import { checkDepth, countRepeats } from "./guard/limits.js";
import { ormOf } from "./libraries/library.js";
import type { Settings } from "../shared/options.js";
import { bind, registry } from "./registry.js";
import { copyRoot } from "./to-plain.js";
import { screenedResult } from "./withheld/screened-to-json.js";
import {
  callToJSON,
  defaultToJSON,
  GENERATED,
  type Generated,
  isConverting,
  ownToJSON,
  type ToJSON,
} from "./withheld/to-json.js";
import { slotFor } from "./write/interpreter.js";
import type { Slot } from "./write/renderer.js";
import { isObject } from "./write/values.js";
import { Walk } from "./write/walk.js";
import type { WritableType } from "./write/writable-type.js";

/** Called by a class as it is defined. */
export function bindClass(
  handle: ClassHandle,
  constructor: BoundClass["constructor"],
  privates?: BoundClass["privates"],
): void {
  const bound = { handle, constructor, privates };
  bind(handle, bound);
  registry().byPrototype.set(constructor.prototype as object, bound);
}

/**
 * Gives an annotated class its `toJSON`. It sits on the prototype and is not enumerable, as a method would be.
 * With `wraps`, the class has one of its own or from a base, which is kept and loses only what is withheld.
 */
export function addToJSON(type: WritableType, constructor: BoundClass["constructor"], wraps = false): void {
  const prototype = constructor.prototype as object;
  const own = Object.getOwnPropertyDescriptor(prototype, "toJSON")?.value as ToJSON | undefined;
  let settings: Settings | undefined;

  function toJSON(this: object, ...args: unknown[]): unknown {
    const method = own ?? (wraps ? ownToJSON(this, ormOf(this), prototype) : undefined);
    if (method) return screenedResult(type, this, method, args);
    // An ORM calls this on an entity that it is writing already, and cuts that loop itself.
    const running = type.standIn && isConverting(this) ? defaultToJSON(this, ormOf(this)) : undefined;
    if (running) return running.apply(this, args);
    // Native code calls this anew for each element of a list, so the `$id`s of `preserve` would repeat.
    settings ??= settingsFor(type, {
      dates: "string",
      arrays: "plain",
      ...(type.defaults?.cycles === "preserve" && { cycles: "key" }),
    });
    const walk = new Walk(settings, type.standIn);
    const given = withOrmOptions(type, this, args);
    return copyRoot(walk, type, given ? given.result : this, {
      through: given && { slot: given.slot },
      check: (copy) => {
        checkDepth(walk, copy);
        countRepeats(walk, this, args[0], copy);
      },
    });
  }

  const generated: Generated = { type, own };
  const value = Object.assign(toJSON, { [GENERATED]: generated });
  Object.defineProperty(prototype, "toJSON", { configurable: true, writable: true, value });
  const bound = registry().byPrototype.get(prototype);
  if (bound) bound.toJSON = value;
}

/** `post.toJSON({ getters: true })` passes its options to the author's `toJSON`. They can turn on a getter that masks a field. */
function withOrmOptions(type: Type, entity: object, args: unknown[]): { result: unknown; slot: Slot } | undefined {
  const orm = isObject(args[0]) ? ormOf(entity) : undefined;
  const method = orm?.stores && defaultToJSON(entity, orm);
  if (!method) return undefined;
  const { result, origin } = callToJSON(entity, method, args, orm);
  return { result, slot: { ...slotFor(type), context: { origin, match: "exact", mirror: {} }, converted: entity } };
}
