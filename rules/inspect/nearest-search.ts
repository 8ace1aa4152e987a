import type { Edge, EdgesOf } from "../../src/model/edges.js";
import { pathTo } from "../../src/model/search.js";
import type { TypeId } from "../../src/model/types.js";

/** The first answer that `test` gives for a type that the roots lead to, nearest first. */
export function findNearest<T>(
  roots: readonly TypeId[],
  edges: EdgesOf,
  test: (id: TypeId, path: () => Edge[]) => T | undefined,
): T | undefined {
  const reached = new Map<TypeId, { from: TypeId; edge: Edge } | undefined>(roots.map((root) => [root, undefined]));
  for (const from of reached.keys()) {
    const found = test(from, () => pathTo(reached, from));
    if (found !== undefined) return found;
    for (const edge of edges(from)) if (!reached.has(edge.to)) reached.set(edge.to, { from, edge });
  }
  return undefined;
}
