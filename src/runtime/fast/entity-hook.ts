import type { Type } from "../descriptors.js";
import type { Segment } from "../failure.js";
import type { Via, Walk } from "../write/walk.js";

/** What `writeOther` and `copyOther` hand an ORM's entities and wrappers to. */
export interface EntityPath {
  takes(walk: Walk, value: unknown): boolean;
  write(walk: Walk, at: number, value: unknown, keyLength: number, via: Via, type: Type, segment?: Segment): number;
  copy(walk: Walk, value: unknown, isField: boolean, via: Via, type: Type, segment?: Segment): unknown;
}

/** Only a project that has such an ORM installs it, so other bundles do without its code. */
export let entityPath: EntityPath | undefined;

export function installEntityPath(path: EntityPath): void {
  entityPath = path;
}
