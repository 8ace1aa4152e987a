import { ReusedMemory } from "../reused-memory.js";
import type { Shape } from "./plans.js";

const SMALL = 1 << 14;

const reused = /* @__PURE__ */ new ReusedMemory<Tape>();

/**
 * The objects of a document in flat arrays, so that none needs an allocation yet. Each is a record, numbered in the
 * order in which they start, and a value that is an object is stored as that number. The arrays are reused, so they can
 * be longer than their contents.
 */
export class Tape {
  count = 0;
  readonly shapes: (Shape | undefined)[] = [];
  /** Where each record's values start in `values`. */
  readonly starts: number[] = [];
  /**
   * For each record, the record whose object it stands for: itself, another, or -1 for a stub that is not matched yet.
   */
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
