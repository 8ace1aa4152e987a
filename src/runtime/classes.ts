import { settingsFor } from "./compiled.js";
import type { BoundClass, ClassHandle, Type } from "./descriptors.js";
import type { Settings } from "./options.js";
import { bind, registry } from "./registry.js";
import { copyRoot } from "./to-plain.js";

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

/** Gives an annotated class its `toJSON`. It sits on the prototype and is not enumerable, as a method would be. */
export function addToJSON(type: Type, constructor: BoundClass["constructor"]): void {
  let settings: Settings | undefined;
  Object.defineProperty(constructor.prototype, "toJSON", {
    configurable: true,
    writable: true,
    value: function toJSON(this: object): unknown {
      // Each element of a list is its own document here, so ids would clash; and the result has to be JSON.
      settings ??= settingsFor(type, {
        dates: "string",
        arrays: "plain",
        ...(type.defaults?.cycles === "preserve" && { cycles: "key" }),
      });
      return copyRoot(type, this, settings);
    },
  });
}
