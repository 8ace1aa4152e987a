import { Components } from "../../../src/model/components.js";
import type { Edge, EdgesOf } from "../../../src/model/edges.js";
import { shortestLoop } from "../../../src/model/search.js";
import type { FieldModel, TypeId } from "../../../src/model/types.js";
import { memoize, remember } from "../../../src/shared/memo.js";
import { findNearest } from "../nearest-search.js";
import type { Lens } from "../serializer-lens.js";
import { isMutual, isNamedAfter, pointsDown, pointsUp } from "./field-names.js";
import { LoopGraph } from "./loop-graph.js";
import { Rings } from "./rings.js";

export const waysBackIn = memoize((lens: Lens) => new WaysBack(new LoopGraph(lens)));

/** Tells the recursive types whose values usually loop from those that are trees. */
class WaysBack {
  readonly edges: EdgesOf;
  readonly #graph: LoopGraph;
  readonly #all: Components;
  readonly #rings: Rings;
  readonly #found = new Map<TypeId, Edge[] | undefined>();

  constructor(graph: LoopGraph) {
    this.edges = graph.edges;
    this.#graph = graph;
    this.#all = new Components(graph.edges);
    this.#rings = new Rings(graph);
  }

  /** The shortest way from the type back to itself, likely or not. */
  anyLoop(id: TypeId): Edge[] | undefined {
    return this.#all.of(id).loops ? shortestLoop(id, this.edges) : undefined;
  }

  /** A way from the type back to itself that its values are likely to take. */
  of(id: TypeId): Edge[] | undefined {
    return remember(this.#found, id, () =>
      this.#graph.analysis.get(id).kind === "object" &&
      this.edges(id).some(({ to }) => this.#graph.heldBy(to).length > 0)
        ? (this.#rings.through(id) ?? this.#throughBackReference(id))
        : undefined,
    );
  }

  /** A loop through `parent` in a type that also has `children`, or through a mutual field such as `friends`. */
  #throughBackReference(id: TypeId): Edge[] | undefined {
    const down = (one: TypeId): Edge[] => this.edges(one).filter(({ field }) => !field || !this.#isBack(one, field));
    for (const edge of this.edges(id)) {
      const { field } = edge;
      if (!field || !(isMutual(field.name) || this.#isBack(id, field))) continue;
      for (const held of this.#graph.heldBy(edge.to)) {
        if (held.id === id && isMutual(field.name)) return [edge, ...held.path];
        if (!this.#isBack(id, field) || this.#all.of(held.id) !== this.#all.of(id)) continue;
        const rest =
          held.id === id
            ? shortestLoop(id, down)
            : findNearest([held.id], down, (one, path) => (one === id ? path() : undefined));
        if (rest) return [edge, ...held.path, ...rest];
      }
    }
    return undefined;
  }

  /** An ORM's to-one relation from a type to itself is the inverse of its to-many one, whatever they are called. */
  #isBack(owner: TypeId, field: FieldModel): boolean {
    return (
      pointsUp(field.name) ||
      this.#namesItsHolder(owner, field) ||
      (field.role === "relation" && this.#graph.holdsOne(field.type, owner))
    );
  }

  /**
   * `animal.zoo`, where every type in `zoo.animals` has a `zoo`. In a syntax tree, only some nodes would have such a
   * field.
   */
  #namesItsHolder(owner: TypeId, { name, type }: FieldModel): boolean {
    const graph = this.#graph;
    const [holder] = graph.heldBy(type);
    if (!holder || holder.many || pointsDown(name) || !isNamedAfter(name, holder.model.name)) return false;
    const named = graph.analysis.get(owner);
    if (holder.id === owner || (named.kind === "object" && named.anonymous)) return false;
    return graph.edges(holder.id).some(({ to }) => {
      const held = graph.heldBy(to);
      return (
        held.some(({ id }) => id === owner) &&
        held.every(({ many, model }) => many && model.fields.some((field) => field.name === name))
      );
    });
  }
}
