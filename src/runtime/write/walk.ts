import type { Type } from "../descriptors.js";
import { Failure } from "../failure.js";
import type { Settings } from "../../shared/options.js";
import type { Conversion } from "../withheld/to-json.js";
import type { StandIn } from "./stand-in.js";

/** How a value is reached: by a to-one field of the innermost open object, by a `ref` field, or any other way. */
export type Via = 0 | 1 | 2 | 3;
export const INDIRECT = 0;
export const DIRECT = 1;
export const AS_KEY = 2;
export const AS_BARE_KEY = 3;

/** How much of an object is written. Below `KEY`, something else stands in its place. */
export type Extent = -3 | -2 | -1 | 0 | 1 | 2 | 3;
export const OMITTED = -3;
export const NULL = -2;
export const REFERENCE = -1;
export const KEY = 0;
/** Its fields, except the looping ones. */
export const SHORT = 1;
export const FULL = 2;
/** In full, and remembered until it is finished. */
export const OPEN = 3;

/** Scanning this many open objects is quicker than hashing them. */
const SCANNED = 8;

const MAX_ENVELOPES = 4;

/** Stands for no limit, and unlike Infinity is a small integer. */
const MAX_HOPS = 1e9;

/** The most entries that a Map holds in V8. */
const MAX_IDS = 2 ** 24;

export function overLimit(settings: Settings, option: "maxDepth" | "maxItems" | "maxLength"): Failure {
  const advice =
    option === "maxDepth"
      ? "check for a loop through an `acyclic` field"
      : `shared objects repeat: use cycles: ${settings.cycles === "key" ? "" : '"key" or '}"preserve"`;
  return new Failure(
    "limit",
    `The output is past ${option} (${settings[option]}). Raise it, or write less with \`relations\`${settings.cycles === "preserve" ? "" : `; or ${advice}`}.`,
  );
}

/** The state of writing one document: the cycle policy and the limits. Every writer and format shares it. */
export class Walk {
  readonly settings: Settings;
  readonly preserves: boolean;
  /** `AS_KEY` under `relations: "keys"`. */
  readonly relationVia: Via;
  /** How many more relations generated code may follow. */
  hops: number;
  readonly standIn: StandIn | undefined;
  depth = 0;
  /** How many of those levels are lists. */
  listDepth = 0;
  /** The id of the object last entered, or 0. */
  id = 0;
  /** The greatest depth at which the interpreter has been. */
  deepest = 0;
  items = 0;
  cuts = 0;
  /** How many of the outermost open objects only wrap what is sent, as `{ data: rows }` does. */
  private envelopes = 0;
  private openCount = 0;
  /** How many of the outermost open objects have had a loop cut somewhere inside them. */
  private cutBeneath = 0;
  private readonly open: unknown[] = [];
  private deeplyOpen: Map<unknown, Type> | undefined = undefined;
  private closed: Map<unknown, unknown> | undefined = undefined;
  private ids: Map<unknown, number> | undefined = undefined;
  /** Open lists that can hold themselves, each with the number of objects that were open around it. */
  lists: Map<unknown, number | undefined> | undefined = undefined;
  /** What each object's `toJSON` gave, so that it is not called again where the object's loop closes. */
  conversions: Map<object, Conversion> | undefined = undefined;
  /** What fast/entity-plan.ts has found out about each class of entity. */
  entityPlans: unknown[] | undefined = undefined;

  constructor(settings: Settings, standIn?: StandIn) {
    this.standIn = standIn;
    this.settings = settings;
    this.preserves = settings.cycles === "preserve";
    const { relations } = settings;
    this.relationVia = relations === "keys" ? AS_KEY : INDIRECT;
    this.hops = relations === "none" ? 0 : typeof relations === "number" ? Math.min(relations, MAX_HOPS) : MAX_HOPS;
  }

  /** Whether the `relations` option lets a relation be written. */
  follows(isKeyed: boolean, hops: number = this.hops): boolean {
    return hops > 0 && (isKeyed || this.relationVia !== AS_KEY);
  }

  /** Decides how an object is written. From `KEY` up, `leave` must follow. */
  enter(type: Type, value: unknown, tracked: boolean, via: Via, identified: boolean = this.preserves): Extent {
    this.id = 0;
    if (via >= AS_KEY) return this.stub();
    if (identified && this.identify(value)) return REFERENCE;
    if (identified || !tracked) {
      this.descend(true);
      return FULL;
    }
    if (this.openAs(value)) return this.cut(via);
    const count = this.openCount;
    if (this.standIn && count <= this.envelopes) this.envelopes = count + Number(this.isEnvelope(value as object));
    const isRepeat = this.closed !== undefined && count > this.envelopes && this.closed.has(value);
    if (isRepeat) this.noteCut(via);
    // A repeat is remembered too: a value that differs from its type can loop through any field.
    this.open[2 * count] = value;
    this.open[2 * count + 1] = type;
    this.openCount = count + 1;
    if (count >= SCANNED) (this.deeplyOpen ??= new Map()).set(value, type);
    this.descend(true);
    return isRepeat ? SHORT : OPEN;
  }

  leave(extent: Extent): void {
    this.depth--;
    if (extent !== OPEN && extent !== SHORT) return;
    const count = --this.openCount;
    if (count >= SCANNED || this.cutBeneath > count) this.close(count);
  }

  private close(index: number): void {
    const value = this.open[2 * index];
    if (index >= SCANNED) this.deeplyOpen?.delete(value);
    if (this.cutBeneath <= index) return;
    this.cutBeneath = index;
    (this.closed ??= new Map()).set(value, this.open[2 * index + 1]);
  }

  /** A list counts towards `maxItems` only inside another list, where nothing else would limit its repeats. */
  enterList(isElement: boolean): void {
    this.descend(isElement && this.depth > 0);
    this.listDepth++;
  }

  leaveList(): void {
    this.depth--;
    this.listDepth--;
  }

  private descend(isItem: boolean): void {
    if (++this.depth > this.settings.maxDepth) throw overLimit(this.settings, "maxDepth");
    if (isItem && ++this.items > this.settings.maxItems) throw overLimit(this.settings, "maxItems");
  }

  /** Sets `id` to the value's, and tells whether it had one before. */
  identify(value: unknown): boolean {
    const ids = (this.ids ??= new Map<unknown, number>());
    const known = ids.get(value);
    if (!known && ids.size === MAX_IDS) throw new Failure("limit", `cycles: "preserve" holds ${MAX_IDS} objects.`);
    this.id = known ?? ids.size + 1;
    if (!known) ids.set(value, this.id);
    return known !== undefined;
  }

  /** What stands in place of a value that is met inside itself. */
  cut(via: Via): Extent {
    const { cycles, maxItems } = this.settings;
    // Cuts write little or nothing, so on a dense graph they would run long before another limit is reached.
    if (++this.cuts > 4 * maxItems + 1e6) throw overLimit(this.settings, "maxItems");
    if (cycles === "key") {
      this.noteCut(via);
      return this.stub();
    }
    if (cycles === "omit") return OMITTED;
    if (cycles === "null") return NULL;
    throw new Failure(
      "cycle",
      `The value is inside itself. Use ${this.preserves ? 'arrays: "wrapped"' : 'cycles: "key" or "preserve"'}.`,
    );
  }

  /** The type that the object was written as earlier. It applies again if a member of type `any` leads back to it. */
  typeOf(value: unknown): Type | undefined {
    return this.openAs(value) ?? (this.closed?.get(value) as Type | undefined);
  }

  hasMet(value: unknown): boolean {
    return this.typeOf(value) !== undefined || this.ids?.has(value) === true;
  }

  /** How many objects are watched for loops. If it has not grown when a list meets itself, only the list can cut. */
  get guards(): number {
    return this.openCount + (this.ids?.size ?? 0);
  }

  /** Makes what follows an independent document, which counts towards the same limits. */
  forget(): void {
    this.closed = undefined;
    this.conversions = undefined;
    this.cuts = 0;
  }

  /** The rows in an envelope are written in full, as the rows of a bare list are. */
  private isEnvelope(value: object): boolean {
    return (
      this.listDepth === 0 &&
      this.depth < MAX_ENVELOPES &&
      value.constructor === Object &&
      !("id" in value || "_id" in value)
    );
  }

  private stub(): Extent {
    this.descend(false);
    return KEY;
  }

  private noteCut(via: Via): void {
    this.cutBeneath = Math.max(this.cutBeneath, via === DIRECT ? this.openCount - 1 : this.openCount);
  }

  private openAs(value: unknown): Type | undefined {
    const { open, openCount } = this;
    for (let index = 2 * Math.min(openCount, SCANNED); (index -= 2) >= 0;) {
      if (open[index] === value) return open[index + 1] as Type;
    }
    return openCount > SCANNED ? this.deeplyOpen?.get(value) : undefined;
  }
}
