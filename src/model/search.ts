import type { Edge, EdgesOf } from "./edges.js";
import type { TypeId } from "./types.js";

/** Everything reached from the roots, nearest first, with the step that first led to each. */
export type Reached = ReadonlyMap<TypeId, { readonly from: TypeId; readonly edge: Edge } | undefined>;

/** Far more types than any real model has; a search stops growing here, so no type can hang it. */
export const MAX_TYPES = 20_000;

export function reach(roots: Iterable<TypeId>, edges: EdgesOf): Reached {
  const reached = new Map<TypeId, { from: TypeId; edge: Edge } | undefined>();
  for (const root of roots) reached.set(root, undefined);
  for (const from of reached.keys()) {
    if (reached.size > MAX_TYPES) break;
    for (const edge of edges(from)) {
      if (!reached.has(edge.to)) reached.set(edge.to, { from, edge });
    }
  }
  return reached;
}

/** The shortest way from a root of the search to `target`. */
export function pathTo(reached: Reached, target: TypeId): Edge[] {
  const path: Edge[] = [];
  for (let step = reached.get(target); step; step = reached.get(step.from)) path.push(step.edge);
  return path.reverse();
}

/** The way from `start` back to itself through the fewest fields, if there is one. */
export function shortestLoop(start: TypeId, edges: EdgesOf): Edge[] | undefined {
  const reached = new Map<TypeId, { from: TypeId; edge: Edge }>();
  // Only fields count as steps, so each round goes through all unions and lists before it follows a field.
  let round = [start];
  while (round.length > 0 && reached.size <= MAX_TYPES) {
    const fields: { from: TypeId; edge: Edge }[] = [];
    const visit = (from: TypeId, edge: Edge): Edge[] | undefined => {
      if (edge.to === start) return [...pathTo(reached, from), edge];
      if (!reached.has(edge.to)) {
        reached.set(edge.to, { from, edge });
        round.push(edge.to);
      }
      return undefined;
    };
    for (const from of round) {
      for (const edge of edges(from)) {
        if (edge.field) fields.push({ from, edge });
        const loop = edge.field ? undefined : visit(from, edge);
        if (loop) return loop;
      }
    }
    round = [];
    for (const { from, edge } of fields) {
      const loop = visit(from, edge);
      if (loop) return loop;
    }
  }
  return undefined;
}

/** Formats a path as `Invoice → customer → invoices[]`. */
export function formatPath(rootName: string, path: readonly Edge[]): string {
  return path.reduce((text, edge) => text + (edge.field ? ` → ${edge.field.name}` : edge.many ? "[]" : ""), rootName);
}
