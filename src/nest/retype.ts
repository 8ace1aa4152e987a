import { ANY } from "../runtime/builtin-types.js";
import { isStackOverflow, toPublicError } from "../runtime/failure.js";
import { notedTypeOf } from "../runtime/guard/known-types.js";
import { guard } from "../runtime/guard/sinks.js";
import type { TransformOptions } from "../runtime/libraries/class-transformer.js";
import { ormOf } from "../runtime/libraries/library.js";
import { type Context, recordsOf } from "../runtime/withheld/context.js";
import { untangled } from "../runtime/withheld/twins.js";
import { isObject, shapeOf } from "../runtime/write/values.js";
import { isOptIn } from "./member-names.js";

type Class = abstract new (...args: never[]) => unknown;

export interface Retyping {
  readonly type: Class;
  readonly options: TransformOptions;
  /** class-transformer's own `plainToInstance`. */
  readonly toInstance: (item: object) => unknown;
}

export interface Retyped {
  readonly value: unknown;
  /** Tells what the value was made from. */
  readonly context: Context;
  /** Twins stand in where the response loops. Their repeats are cut short. */
  readonly from: "originals" | "twins";
}

/** `source` is the item or its twin. */
function retypeItem(item: unknown, source: unknown, { type, options, toInstance }: Retyping): unknown {
  if (!isObject(item) || item instanceof type) return item;
  const wouldCopyInternals = ormOf(item)?.keepsDataApart && !isOptIn(type, options);
  return toInstance((wouldCopyInternals ? guard(ANY, item) : source) as object);
}

/** Among twins, an object that is met again is cut short. A clone is new to them, so each row stays whole. */
function cloneRow(row: unknown): unknown {
  if (!isObject(row) || shapeOf(row) !== "object") return row;
  const properties: Record<string, { value?: unknown }> = Object.getOwnPropertyDescriptors(row);
  for (const property of Object.values(properties)) {
    const { value } = property;
    if (Array.isArray(value) || value instanceof Set) property.value = [...(value as Iterable<unknown>)];
  }
  return Object.create(Object.getPrototypeOf(row) as object | null, properties);
}

/** The rows share one graph of twins, since a graph for each would hold every other row that has the same parent. */
function twinsOf(rows: readonly unknown[]): unknown[] {
  return untangled(rows.map(cloneRow)) as unknown[];
}

/** `plainToInstance` follows a loop until the stack is full. Then it is tried again on twins, which have none. */
function retypeAll(items: readonly unknown[], retyping: Retyping, isFromTwin = false): [unknown[], boolean] {
  try {
    const sources = isFromTwin ? twinsOf(items) : items;
    return [items.map((item, at) => retypeItem(item, sources[at], retyping)), isFromTwin];
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    if (isFromTwin) throw toPublicError(error);
    return retypeAll(items, retyping, true);
  }
}

/** Turns a response into instances of `@SerializeOptions({ type })`. */
export function retype(response: object, retyping: Retyping): Retyped {
  const items: unknown[] = Array.isArray(response) ? response : [response];
  const [copies, isFromTwin] = retypeAll(items, retyping);
  const value = items === response ? copies : copies[0];
  const noted = new Set([response, ...items].flatMap((one) => notedTypeOf(one) ?? []));
  const types = [...new Set([...noted].flatMap(recordsOf))];
  const origin = value === response ? undefined : response;
  return { value, from: isFromTwin ? "twins" : "originals", context: { origin, match: "exact", types } };
}
