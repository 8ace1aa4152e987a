import { compiledType, settingsFor } from "./compiled.js";
import type { Type } from "./descriptors.js";
import { toPublicError, toStandInError } from "./failure.js";
import { copyOther } from "./fast/copiers.js";
import { isSpecialized } from "./fast/guards.js";
import type { PlainOptions } from "../shared/options.js";
import type { ExactOptions, Plain } from "./plain-type.js";
import { interpret, slotFor } from "./write/interpreter.js";
import { PlainRenderer } from "./write/plain-renderer.js";
import type { Slot } from "./write/renderer.js";
import { INDIRECT, Walk } from "./write/walk.js";
import type { WritableType } from "./write/writable-type.js";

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
  return copyRoot(new Walk(settingsFor(type, options)), type, value);
}

export interface Copying {
  /** Has the interpreter copy it, into this renderer and from this slot. */
  readonly through?: { readonly renderer?: PlainRenderer; readonly slot?: Slot };
  /** Is given the finished copy, and may refuse it. */
  readonly check?: (copy: unknown) => void;
}

export function copyRoot(walk: Walk, type: Type, value: unknown, { through, check }: Copying = {}): unknown {
  try {
    const copy =
      !through && isSpecialized(type, walk.settings)
        ? specializedCopy(walk, type, value)
        : interpretedCopy(walk, type, value, through);
    check?.(copy);
    return walk.standIn ? copy : (copy ?? null);
  } catch (error) {
    throw walk.standIn ? toStandInError(error) : toPublicError(error);
  }
}

function specializedCopy(walk: Walk, type: WritableType, value: unknown): unknown {
  return type.copy
    ? type.copy(walk, value, false, INDIRECT)
    : (type.copyAny ?? copyOther)(walk, value, false, INDIRECT, type);
}

function interpretedCopy(walk: Walk, type: Type, value: unknown, through: Copying["through"]): unknown {
  const renderer = through?.renderer ?? new PlainRenderer(walk);
  interpret(walk, renderer, through?.slot ?? slotFor(type), value);
  return renderer.result;
}
