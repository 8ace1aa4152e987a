import type { Settings } from "../../../shared/options.js";
import { timeOfOwnForm } from "../leaves/dates.js";
import { QUOTE, Scanner } from "../json/scanner.js";
import { NO_STUBS } from "../expect/layout.js";
import { nullAs, readLeaf, readNamed } from "../leaves/leaves.js";
import { Refusal } from "../document/tree.js";
import {
  DATE,
  GIVE_UP,
  LIST,
  NUMBER,
  OBJECT,
  type ObjectPlan,
  OTHER,
  type Plan,
  shapeOf,
  SKIPPED,
  type Step,
  STRING,
} from "./plans.js";
import type { Tape } from "./tape.js";

/** The recorder recurses, so deeper documents are left to the general reader. */
const MAX_DEPTH = 1000;

/** The codes of `"$id"` and `"$ref"`. */
const ID = [34, 36, 105, 100, 34];
const REF = [34, 36, 114, 101, 102, 34];

/** Scans a text, checks it against a plan, and records its objects on a tape. */
export class Recorder extends Scanner {
  private readonly tape: Tape;
  /** The values of the objects that are open. */
  private readonly pending: unknown[] = [undefined];
  private top = 0;
  private items = 0;
  private lastStub = -1;
  private readonly settings: Settings;
  private readonly looseNulls: boolean;

  constructor(text: string, tape: Tape, settings: Settings, looseNulls: boolean) {
    super(text);
    this.tape = tape;
    this.settings = settings;
    this.looseNulls = looseNulls;
  }

  document(plan: Plan): unknown {
    const root = this.value(plan, Math.min(MAX_DEPTH, this.settings.maxDepth));
    if (this.peek() >= 0) throw GIVE_UP;
    return root;
  }

  private value(plan: Plan, levelsLeft: number): unknown {
    const code = this.peek();
    const { kind } = plan;
    if (code === QUOTE) {
      if (kind === STRING) return this.string();
      const time = kind === DATE && this.codes[this.at + 25] === QUOTE ? timeOfOwnForm(this.text, this.at + 1) : NaN;
      if (!Number.isNaN(time)) return ((this.at += 26), new Date(time));
    } else if (code === 123 || code === 91) {
      if (kind !== (code === 123 ? OBJECT : LIST) || levelsLeft === 0) throw GIVE_UP;
      this.at++;
      return code === 123 ? this.object(plan, levelsLeft - 1) : this.list(plan.item, levelsLeft - 1);
    }

    const leaf = this.leaf(code);
    if (
      typeof leaf === "number"
        ? kind === NUMBER
        : typeof leaf === "boolean" && kind !== SKIPPED && plan.expected.plain === "boolean"
    )
      return leaf;
    if (kind === SKIPPED) return undefined;
    if (kind === OTHER && (leaf !== null || !plan.expected.takesNull)) throw GIVE_UP;
    const value = leaf === null ? nullAs(plan.expected, plan.field, this.looseNulls) : readLeaf(leaf, plan.expected);
    if (!(value instanceof Refusal)) return value;
    const named = readNamed(leaf, plan.expected);
    if (named === undefined) throw GIVE_UP;
    return named;
  }

  private list(item: Plan, levelsLeft: number): unknown[] {
    const list: unknown[] = [];
    if (this.peek() === 93) this.at++;
    else {
      do {
        if (item.kind === LIST && ++this.items > this.settings.maxItems) throw GIVE_UP;
        list.push(this.value(item, levelsLeft));
      } while (this.continues(93));
    }
    return list;
  }

  private continues(closing: number): boolean {
    const code = this.peek();
    if (code !== 44 && code !== closing) throw GIVE_UP;
    this.at++;
    return code === 44;
  }

  private object({ object: plan, stubs }: Plan, levelsLeft: number): number {
    const { pending, tape, top: base } = this;
    const hasMark = this.peek() === QUOTE && this.codes[this.at + 1] === 36;
    if (hasMark && this.codes[this.at + 2] === 114) return this.reference(plan);
    if (++this.items > this.settings.maxItems) throw GIVE_UP;
    const record = tape.count++;
    tape.shapes[record] = plan.unfinished;
    tape.same[record] = tape.starts[record] = record;
    if (hasMark) {
      tape.recordOfId[tape.ids++] = record;
      if (this.mark(ID) !== tape.ids) throw GIVE_UP;
    }

    let step = plan.start;
    let goesOn = hasMark ? this.continues(125) : this.peek() !== 125 || this.continues(125);
    for (; goesOn; goesOn = this.continues(125)) {
      step = this.step(step, plan);
      const value = this.value(step.plan, levelsLeft);
      if (step.plan.kind !== SKIPPED) pending[this.top++] = value;
    }
    const { top } = this;
    this.top = base;

    const shape = (step.shape ??= shapeOf(step, plan.type));
    const { layout } = shape;
    if (layout.isKeyOnly && stubs !== NO_STUBS && !hasMark) {
      // Siblings usually have the same stub of their parent, so reuse the last stub's record.
      const { lastStub } = this;
      const isSame = lastStub >= 0 && tape.shapes[lastStub] === shape && top === base + 1 && tape.count === record + 1;
      if (isSame && tape.values[tape.starts[lastStub] as number] === pending[base]) {
        tape.count = record;
        return lastStub;
      }
      tape.same[(this.lastStub = record)] = -1;
    } else if (layout.absent.length > 0) throw GIVE_UP;
    if (layout.unknown.length > 0 && this.settings.unknownKeys !== "ignore") throw GIVE_UP;
    tape.shapes[record] = shape;
    const { values } = tape;
    let length = (tape.starts[record] = tape.length);
    for (let at = base; at < top; at++) values[length++] = pending[at];
    tape.length = length;
    return record;
  }

  /** Reads a key and its colon. It first tries the key that came next in the last object with the same keys so far. */
  private step(step: Step, owner: ObjectPlan): Step {
    if (this.peek() !== QUOTE) throw GIVE_UP;
    const { latest } = step;
    if (latest) {
      const { view } = this;
      const { opening, length } = latest;
      const start = 2 * (this.at + (length & 1));
      let same = 0;
      while (same < opening.length && view.getInt32(start + 4 * same, true) === opening[same]) same++;
      if (same === opening.length) {
        this.at += length;
        return latest;
      }
    }
    const next = step.and(this.string(), owner);
    if (this.peek() !== 58) throw GIVE_UP;
    this.at++;
    return next;
  }

  private reference(plan: ObjectPlan): number {
    const { tape } = this;
    const id = this.mark(REF);
    const record = id >= 1 && id <= tape.ids ? (tape.recordOfId[id - 1] as number) : -1;
    if (record < 0 || tape.shapes[record]?.type !== plan.type || this.continues(125)) throw GIVE_UP;
    return record;
  }

  /** Reads `"$id":"12"` or the like, and gives the number. */
  private mark(key: readonly number[]): number {
    const { codes } = this;
    for (let length = 2; length < key.length; length++) {
      if (codes[this.at + length] !== key[length]) throw GIVE_UP;
    }
    this.at += key.length;
    if (this.peek() !== 58 || (this.at++, this.peek()) !== QUOTE) throw GIVE_UP;
    let id = 0;
    let at = this.at + 1;
    for (let code; (code = codes[at] as number) !== QUOTE; at++) {
      if (!(code >= (id === 0 ? 49 : 48) && code <= 57)) throw GIVE_UP;
      id = id * 10 + (code - 48);
    }
    this.at = at + 1;
    return id;
  }
}
