import type { Type } from "../descriptors.js";
import type { Segment } from "../failure.js";
import { ormOf } from "../libraries/library.js";
import { isObject } from "../write/values.js";
import type { Via, Walk } from "../write/walk.js";

/** What `writeOther` and `copyOther` hand an ORM's entities and wrappers to. */
export interface EntityPath {
  write(walk: Walk, at: number, value: unknown, keyLength: number, via: Via, type: Type, segment?: Segment): number;
  copy(walk: Walk, value: unknown, isField: boolean, via: Via, type: Type, segment?: Segment): unknown;
}

let installed: EntityPath | undefined;

/** Only a project that has such an ORM installs it, so other bundles do without it. */
export function installEntityPath(path: EntityPath): void {
  installed = path;
}

/** Takes a list by its first item, so that all its items share what is found out about that one. */
export function entityPathFor(walk: Walk, value: unknown): EntityPath | undefined {
  if (!installed || walk.standIn) return undefined;
  const sample: unknown = Array.isArray(value) ? value[0] : value;
  return isObject(sample) && ormOf(sample)?.batchOf ? installed : undefined;
}
