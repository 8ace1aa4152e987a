import type { Field, Type } from "./descriptors.js";
import { CyclesafeError } from "./errors.js";
import { Layout, type Struct } from "./layout.js";

/** Changes when generated code and the runtime stop fitting together. */
export const ABI = 3;

/** Packages that were built for this one or a later one still run. */
const OLDEST_ABI = 1;

/** Stands for this copy of the runtime, of which one process can hold several. */
export const RUNTIME: object = {};

const pending: [object, () => object][] = [];

/** Gives a descriptor or handle that `link` fills in, so that they can refer to each other in any order. */
export function define(describe: () => object): object {
  const blank = {};
  pending.push([blank, describe]);
  return blank;
}

/** The last statement of a generated module. */
export function link(abi: number): void {
  const defined = pending.splice(0);
  if (abi < OLDEST_ABI || abi > ABI)
    throw new CyclesafeError("setup", "This code was built by another version of cyclesafe. Rebuild it.");
  for (const [blank, describe] of defined) {
    const type = Object.assign(blank, describe(), { runtime: RUNTIME }) as Type;
    if (type.kind !== "object") continue;
    // Code from the first release gives a field a key only where it differs from the name.
    for (const field of type.fields as (Partial<Field> & { key?: string })[]) field.key ??= field.name;
    if ("layout" in type) type.layout = new Layout(type as Struct);
  }
}
