import { ReusedMemory } from "../reused-memory.js";
import type { Shape } from "./plans.js";

const SMALL = 1 << 14;

const reused = /* @__PURE__ */ new ReusedMemory<Tape>();

/**
 * The validated objects of a document, as records that are numbered as they start, with no allocation for each.
 * Wherever a plan says that an object is, a value is such a number. The arrays can be longer than what they hold.
 */
export class Tape {
  count = 0;
  readonly shapes: (Shape | undefined)[] = [];
  /** Where each record's values start in `values`. */
  readonly starts: number[] = [];
  /** For each record, the one that is made in its place: itself, another, or -1 for a stub that has yet to be matched. */
  readonly same: number[] = [];
  /** The object of each record. */
  readonly made: unknown[] = [];
  length = 0;
  readonly values: unknown[] = [];
  /** How many records have an `$id`. They have to count up from 1. */
  ids = 0;
  readonly recordOfId: number[] = [];

  static take(): Tape {
    return reused.take() ?? new Tape();
  }

  /** Lets go of the document's values, and leaves the tape for the next one. */
  release(): void {
    const { values, made } = this;
    for (let at = 0; at < this.length; at++) values[at] = undefined;
    for (let at = Math.min(this.count, made.length) - 1; at >= 0; at--) made[at] = undefined;
    this.count = this.length = this.ids = 0;
    reused.give(this, values.length + this.shapes.length > SMALL);
  }
}
