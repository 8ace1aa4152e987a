import type { Analysis } from "../../../src/analysis/analysis.js";
import type { Edge } from "../../../src/model/edges.js";
import type { ObjectModel, TypeId } from "../../../src/model/types.js";
import { remember } from "../../../src/shared/memo.js";
import { findNearest } from "../nearest-search.js";
import { isPlainCopy } from "../plain-types.js";
import type { Lens } from "../serializer-lens.js";

/** An object type that a field holds, directly or in lists and unions. */
export interface Held {
  readonly id: TypeId;
  readonly model: ObjectModel;
  readonly path: readonly Edge[];
  readonly many: boolean;
}

/** The edges of a lens that can be part of a loop, or lead to one. */
export class LoopGraph {
  readonly analysis: Analysis;
  readonly #lens: Lens;
  readonly #edges = new Map<TypeId, readonly Edge[]>();
  readonly #held = new Map<TypeId, readonly Held[]>();

  constructor(lens: Lens) {
    this.analysis = lens.analysis;
    this.#lens = lens;
  }

  readonly edges = (id: TypeId): readonly Edge[] =>
    remember(this.#edges, id, () => {
      const model = this.analysis.get(id);
      const type = model.kind === "object" ? this.analysis.typeOf(id) : undefined;
      if (this.#lens.isWrittenByOrm(model) || (type && isPlainCopy(type))) return [];
      // A column holds only what a database can store.
      return this.#lens.edges(id).filter(({ field }) => !field?.acyclic && field?.role !== "column");
    });

  heldBy(type: TypeId): readonly Held[] {
    return remember(this.#held, type, () => {
      const held: Held[] = [];
      findNearest(
        [type],
        (id) => (this.analysis.get(id).kind === "object" ? [] : this.edges(id)),
        (id, pathTo) => {
          const model = this.analysis.get(id);
          if (model.kind !== "object") return;
          const path = pathTo();
          held.push({ id, model, path, many: path.some(({ many }) => many) });
        },
      );
      return held;
    });
  }

  /** Whether a field of this type holds a single `target`. */
  holdsOne(type: TypeId, target: TypeId): boolean {
    return this.heldBy(type).some(({ id, many }) => id === target && !many);
  }
}
