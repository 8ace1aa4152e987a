import type { Type } from "../descriptors.js";
import type { Segment } from "../failure.js";
import type { StandIn } from "./stand-in.js";
import type { Via, Walk } from "./walk.js";

/**
 * Writes a value and a comma at `at` in the shared buffer, and gives the position after them. A value that is left
 * out takes back the `keyLength` bytes of its key.
 */
export type Writer = (walk: Walk, at: number, value: unknown, keyLength: number, via: Via) => number;

/** Gives the plain form of a value, or undefined to leave it out. */
export type Copier = (walk: Walk, value: unknown, isField: boolean, via: Via) => unknown;

/** A writer or copier that serves many types is also told which, and the value's key or index for a `toJSON`. */
export type GeneralWriter = (...args: [...Parameters<Writer>, type?: Type, segment?: Segment]) => number;
export type GeneralCopier = (...args: [...Parameters<Copier>, type?: Type, segment?: Segment]) => unknown;

/** A descriptor with the functions that generated code can attach to it. All are optional, so any `Type` is one. */
export type WritableType = Type & {
  readonly write?: Writer;
  readonly copy?: Copier;
  /** For a root with no functions of its own: the runtime's general ones, so that other bundles can do without them. */
  readonly writeAny?: GeneralWriter;
  readonly copyAny?: GeneralCopier;
  /** For a root under `guard`: what its `toJSON` and `JSON.stringify` stand in for. */
  readonly standIn?: StandIn;
};
