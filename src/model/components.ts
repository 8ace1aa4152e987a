import type { Edge, EdgesOf } from "./edges.js";
import { MAX_TYPES } from "./search.js";
import type { TypeId } from "./types.js";

/** Types that can all lead to each other. */
export interface Component {
  readonly members: readonly TypeId[];
  /** False for a lone type that does not refer to itself. */
  readonly loops: boolean;
  /** Whether a member is marked, or leads to a marked type. To be safe, types past `MAX_TYPES` count as marked. */
  readonly reachesMark: boolean;
}

interface Visit {
  readonly id: TypeId;
  readonly edges: readonly Edge[];
  readonly index: number;
  next: number;
  lowest: number;
}

/**
 * Finds strongly connected components on demand, by Tarjan's algorithm without recursion. The caller marks the types
 * that it looks for, such as those that cannot be written, and `reachesMark` then says which types lead to one.
 */
export class Components {
  readonly #found = new Map<TypeId, Component>();
  readonly #edges: EdgesOf;
  readonly #isMarked: (id: TypeId) => boolean;

  constructor(edges: EdgesOf, isMarked: (id: TypeId) => boolean = () => false) {
    this.#edges = edges;
    this.#isMarked = isMarked;
  }

  of(id: TypeId): Component {
    return this.#found.get(id) ?? this.#search(id);
  }

  #search(root: TypeId): Component {
    const visits = new Map<TypeId, Visit>();
    const unassigned: Visit[] = [];
    const path: Visit[] = [];
    const begin = (id: TypeId): void => {
      const index = visits.size;
      const visit = { id, edges: index > MAX_TYPES ? [] : this.#edges(id), index, next: 0, lowest: index };
      visits.set(id, visit);
      unassigned.push(visit);
      path.push(visit);
    };

    begin(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const edge = visit.edges[visit.next++];
      if (edge) {
        if (this.#found.has(edge.to)) continue;
        const earlier = visits.get(edge.to);
        if (earlier) visit.lowest = Math.min(visit.lowest, earlier.index);
        else begin(edge.to);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest === visit.index) this.#assign(unassigned.splice(unassigned.lastIndexOf(visit)));
    }
    return this.of(root);
  }

  #assign(visits: readonly Visit[]): void {
    const component: Component = {
      members: visits.map(({ id }) => id),
      loops: visits.length > 1 || visits.some(({ id, edges }) => edges.some(({ to }) => to === id)),
      reachesMark: visits.some(
        ({ id, edges, index }) =>
          index > MAX_TYPES || this.#isMarked(id) || edges.some(({ to }) => this.#found.get(to)?.reachesMark),
      ),
    };
    for (const { id } of visits) this.#found.set(id, component);
  }
}
