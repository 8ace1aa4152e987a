import type { Schema } from "./forms.js";

/** Where a value is written, as far as that changes how. */
export interface Place {
  /** What an object is written as here. */
  readonly as: "object" | "key" | "bare";
  /** How many relations lead here. */
  readonly hops: number;
  /** It can lead back to an object around it. */
  readonly loops: boolean;
  /** `root` is the document itself, `outermost` is inside nothing but lists, and `inner` is inside an object or Map. */
  readonly level: "root" | "outermost" | "inner";
}

export const ROOT: Place = { as: "object", hops: 0, loops: false, level: "root" };

/** Nothing is written: a field is then left out, and an element is null. */
export const UNDEFINED = "undefined";

/** Cut by `cycles: "omit"`: a field or list element is left out, and a tuple element is null. */
export const OMITTED = "omitted";

/** One of the things that can be written at a place. */
export type Form = Schema | typeof UNDEFINED | typeof OMITTED;

export function schemasIn(forms: readonly Form[]): Schema[] {
  return forms.filter((form) => typeof form !== "string");
}
