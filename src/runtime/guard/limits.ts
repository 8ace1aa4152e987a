import { Failure, isStackOverflow, tooDeep } from "../failure.js";
import { DEFAULTS } from "../settings.js";
import { isObject } from "../write/values.js";
import { overLimit, type Walk } from "../write/walk.js";

/* Native code writes a copy after we have returned. It knows none of our limits, so they are checked here first. */

/** Native code takes this many levels with room to spare. */
const SAFE_DEPTH = 1000;
/** The framework calls `JSON.stringify` from deeper in the stack than we do, so the trial adds so many levels. */
const MARGIN = 200;
/** Fewer objects than this seldom make a text that is past the default `maxLength`, so they are not measured. */
const MEASURED_ITEMS = 200_000;

export function isTooDeep(walk: Walk, copy: unknown): boolean {
  if (walk.deepest <= SAFE_DEPTH) return false;
  let nested: unknown = { toJSON: () => copy };
  for (let level = 0; level < MARGIN; level++) nested = [nested];
  try {
    JSON.stringify(nested);
    return false;
  } catch (error) {
    return isStackOverflow(error);
  }
}

/** Of a leaf's text, or of a bracket. */
function ownLengthOf(value: unknown): number {
  if (typeof value === "string") return value.length + 2;
  if (value instanceof Date) return 26;
  return isObject(value) ? 1 : String(value).length;
}

/** The length of the copy's JSON, but for escapes and indents. */
function lengthOf(copy: unknown): number {
  let length = 0;
  const pending = [copy];
  while (pending.length > 0) {
    const value = pending.pop();
    if (Array.isArray(value)) for (const element of value as unknown[]) pending.push(element);
    else if (isObject(value) && value.constructor === Object) {
      for (const [key, member] of Object.entries(value)) {
        length += key.length + 3;
        pending.push(member);
      }
    }
    length += 1 + ownLengthOf(value);
  }
  return length - 1;
}

export function checkLength(walk: Walk, copy: unknown): void {
  const { settings, items } = walk;
  const isMeasured = settings.maxLength < DEFAULTS.maxLength || items > MEASURED_ITEMS;
  if (isMeasured && lengthOf(copy) > settings.maxLength) throw overLimit(settings, "maxLength");
}

export function checkDepth(walk: Walk, copy: unknown): void {
  if (isTooDeep(walk, copy)) throw tooDeep();
}

/** The calls of `toJSON` that one list has made so far. */
interface Run {
  key: string;
  items: number;
  lengthOfItem: number | undefined;
  readonly owners: Set<object>;
}

let run: Run | undefined;

/** An element whose copy has fewer objects than this is too small to be counted. */
const REPEATED_ITEMS = 16;

function continues({ key: last, owners }: Run, owner: object, key: string): boolean {
  return /^\d+$/.test(key) ? Number(key) > Number(last) : !owners.has(owner);
}

/**
 * `JSON.stringify(staff)` calls `toJSON` on each employee, and each call copies the whole department again. This adds
 * up those calls against the limits. No call is told where its document began, so calls count as one document while
 * their indexes rise (under other keys, while no object comes twice), and never beyond one tick.
 */
export function countRepeats(walk: Walk, owner: object, key: unknown, copy: unknown): void {
  if (typeof key !== "string" || key === "") run = undefined;
  if (typeof key !== "string" || key === "" || walk.cuts === 0 || walk.items < REPEATED_ITEMS) return;
  if (!run) queueMicrotask(() => (run = undefined));
  if (!run || !continues(run, owner, key)) run = { key, items: 0, lengthOfItem: undefined, owners: new Set() };
  run.key = key;
  run.items += walk.items;
  run.owners.add(owner);

  const { settings } = walk;
  if (run.owners.size > 1) run.lengthOfItem ??= lengthOf(copy) / walk.items;
  const passed =
    run.items > settings.maxItems
      ? "maxItems"
      : run.items * (run.lengthOfItem ?? 0) > settings.maxLength && "maxLength";
  if (!passed) return;
  run = undefined;
  throw new Failure(
    "limit",
    `The list is past ${passed} (${settings[passed]}), since toJSON repeats the graph for each element. Set "guard": true, or send toPlain(list).`,
  );
}
