import type { Analysis } from "../../src/analysis/analysis.js";
import { askLibraries } from "../../src/analysis/libraries/index.js";
import type { Edge, EdgesOf } from "../../src/model/edges.js";
import { isLibraryValue, objectsIn } from "../../src/model/relations.js";
import type { FieldModel, TypeId } from "../../src/model/types.js";
import { isCredential } from "../../src/origins/credentials.js";
import { type Member, type Origin, UNKNOWN } from "../../src/origins/origin.js";
import { memoizePair, remember } from "../../src/shared/memo.js";
import type { Lens } from "./serializer-lens.js";

/** A type can be met under many origins, so a search needs a limit of its own. */
const MAX_VISITS = 20_000;

export const memberOf = memoizePair((analysis: Analysis, field: FieldModel): Member => {
  const { name, role, isEager, isHiddenByLibrary } = field;
  const held = role === "column" ? [] : objectsIn(analysis, field.type).filter((one) => !isLibraryValue(one));
  const isHidden =
    isHiddenByLibrary === true ||
    (isCredential(name) && askLibraries((orm) => orm.hidesOnLoad?.(analysis.program, field)));
  return {
    name,
    isEager,
    isHidden,
    isRelation: role === "relation" || held.length > 0,
    holds: held.map((one) => one.name),
  };
});

export function holds(analysis: Analysis, origin: Origin, field: FieldModel): boolean {
  return origin.at(memberOf(analysis, field)).length > 0;
}

interface Visit {
  readonly id: TypeId;
  readonly origin: Origin;
  readonly from?: Visit;
  readonly edge?: Edge;
}

function pathTo(last: Visit): Edge[] {
  const path: Edge[] = [];
  for (let visit = last; visit.from && visit.edge; visit = visit.from) path.push(visit.edge);
  return path.reverse();
}

/**
 * Like `findNearest`, but it skips the fields that a value of that origin lacks, such as a relation that the query did
 * not load. It also skips what was parsed from JSON, which has no fault.
 */
export function searchByOrigin<T>(
  { analysis }: Lens,
  root: TypeId,
  origin: Origin,
  edges: (id: TypeId, origin: Origin) => ReturnType<EdgesOf>,
  test: (id: TypeId, path: () => Edge[], origin: Origin) => T | undefined,
): T | undefined {
  const seen = new Map<Origin, Set<TypeId>>();
  const visits: Visit[] = [];
  const enqueue = (visit: Visit): void => {
    const met = remember(seen, visit.origin, () => new Set());
    if (visit.origin.kind !== "parsed" && !met.has(visit.id) && visits.length < MAX_VISITS) visits.push(visit);
    met.add(visit.id);
  };
  enqueue({ id: root, origin });
  for (const from of visits) {
    const found = test(from.id, () => pathTo(from), from.origin);
    if (found !== undefined) return found;
    for (const edge of edges(from.id, from.origin)) {
      const inner =
        edge.field && from.origin !== UNKNOWN ? from.origin.at(memberOf(analysis, edge.field)) : [from.origin];
      for (const one of inner) enqueue({ id: edge.to, origin: one, from, edge });
    }
  }
  return undefined;
}
