import { compiledType, settingsFor } from "./compiled.js";
import type { Type } from "./descriptors.js";
import { toPublicError } from "./failure.js";
import { copyOther } from "./fast/copiers.js";
import { isSpecialized } from "./fast/guards.js";
import type { PlainOptions, Settings } from "./options.js";
import type { ExactOptions, Plain } from "./plain-type.js";
import { interpret, slotFor } from "./write/interpreter.js";
import { PlainSink } from "./write/plain-sink.js";
import { INDIRECT, Walk } from "./write/walk.js";

type Unwrapped = PlainOptions & { arrays?: "plain" };

/** Copies the fields that `T` declares into plain, loop-free data, for any other serializer. */
export function toPlain<T>(value: T, options?: ExactOptions & { dates?: "string" }): Plain<T>;
export function toPlain<T>(value: T, options: ExactOptions & { dates: "native" }): Plain<T, { dates: "native" }>;
export function toPlain<T>(value: T, options: Unwrapped & { dates?: "string" }): Plain<T, Omit<PlainOptions, "dates">>;
export function toPlain<T>(value: T, options: Unwrapped | undefined): Plain<T, PlainOptions>;
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the transformer reads `T`
export function toPlain<T>(value: T, options: PlainOptions | undefined): unknown;
export function toPlain(value: unknown, options?: PlainOptions, compiled?: Type): unknown {
  const type = compiledType("toPlain", compiled);
  return copyRoot(type, value, settingsFor(type, options));
}

export function copyRoot(type: Type, value: unknown, settings: Settings): unknown {
  const walk = new Walk(settings);
  try {
    if (isSpecialized(type, settings)) {
      return (
        (type.copy
          ? type.copy(walk, value, false, INDIRECT)
          : (type.copyAny ?? copyOther)(walk, value, false, INDIRECT, type)) ?? null
      );
    }
    const sink = new PlainSink(walk);
    interpret(walk, sink, slotFor(type), value);
    return sink.result ?? null;
  } catch (error) {
    throw toPublicError(error);
  }
}
