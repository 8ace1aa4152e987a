import { symbolOf, typeArgumentsOf } from "../../../src/analysis/compiler/symbols.js";
import { type Component, Components } from "../../../src/model/components.js";
import type { Edge } from "../../../src/model/edges.js";
import { shortestLoop } from "../../../src/model/search.js";
import type { FieldModel, ObjectModel, TypeId } from "../../../src/model/types.js";
import { remember } from "../../../src/shared/memo.js";
import { isDiscriminant, nests, pointsDown } from "./field-names.js";
import type { Held, LoopGraph } from "./loop-graph.js";

/** Finds two or more named types that refer to each other, such as a team and its players. */
export class Rings {
  readonly #graph: LoopGraph;
  readonly #rings = new Components((id) => this.#references(id));
  readonly #referenced = new Map<TypeId, readonly Edge[]>();
  readonly #isRing = new Map<Component, boolean>();

  constructor(graph: LoopGraph) {
    this.#graph = graph;
  }

  /** The shortest way round the ring that the type is part of. */
  through(id: TypeId): Edge[] | undefined {
    const component = this.#rings.of(id);
    const isRing = remember(this.#isRing, component, () => {
      const named = component.members
        .filter((one) => this.#isNamed(one, component))
        .map((one) => this.#graph.analysis.typeOf(one));
      // The instantiations of one generic type are one type here.
      return new Set(named.map((type) => type && (type.aliasSymbol ?? symbolOf(type)))).size > 1;
    });
    return isRing ? shortestLoop(id, (one) => this.#references(one)) : undefined;
  }

  /** The edges that can form a ring. Nesting (`submenu`) and unions of many kinds of node (a syntax tree) cannot. */
  #references(id: TypeId): readonly Edge[] {
    return remember(this.#referenced, id, () => {
      const { analysis } = this.#graph;
      const model = analysis.get(id);
      if (model.kind === "union") {
        const choices = this.#graph.edges(id).filter(({ to }) => !this.#isAbsentOrKey(to));
        return choices.length === 1 ? choices : [];
      }
      if (model.kind !== "object") return this.#graph.edges(id);
      return this.#graph.edges(id).filter(({ field, to }) => {
        const [held] = this.#graph.heldBy(to);
        return held !== undefined && held.id !== id && (!field || this.#refers(id, model, field, held));
      });
    });
  }

  #refers(id: TypeId, owner: ObjectModel, field: FieldModel, held: Held): boolean {
    if (field.role === "relation" || owner.orm) return true;
    if (nests(field.name) || this.#isOptionBag(owner)) return false;
    if (this.#isTreeNode(owner) && this.#isTreeNode(held.model)) return false;
    if (!pointsDown(field.name)) return true;
    return held.many && this.#graph.edges(held.id).some((back) => back.field && this.#graph.holdsOne(back.to, id));
  }

  /** Null, or a value such as an ObjectId that stands for a relation which is not loaded. */
  #isAbsentOrKey(id: TypeId): boolean {
    const model = this.#graph.analysis.get(id);
    if (model.kind === "converted") return this.#graph.heldBy(id).length === 0;
    return model.kind === "primitive" && (model.primitive === "null" || model.primitive === "undefined");
  }

  /** Filters and query options mirror the relations of a model, but are written as trees. */
  #isOptionBag({ fields, class: declared }: ObjectModel): boolean {
    return !declared && fields.length > 2 && fields.every(({ optional }) => optional);
  }

  #isTreeNode({ fields }: ObjectModel): boolean {
    return fields.some(({ name, type }) => {
      if (!isDiscriminant(name)) return false;
      const model = this.#graph.analysis.get(type);
      const values = model.kind === "union" ? model.members.filter((one) => !this.#isAbsentOrKey(one)) : [type];
      return values.length === 1 && values.every((one) => this.#graph.analysis.get(one).kind === "literal");
    });
  }

  /**
   * Whether the type counts as one of a ring's two. `Page<Comment>` inside `Comment` does not, nor does a literal type.
   */
  #isNamed(id: TypeId, component: Component): boolean {
    const { analysis } = this.#graph;
    const model = analysis.get(id);
    const type = analysis.typeOf(id);
    if (model.kind !== "object" || model.anonymous || model.fields.length === 0) return false;
    const parameters = type ? (type.aliasTypeArguments ?? typeArgumentsOf(analysis.checker, type)) : [];
    return !parameters.some((one) => analysis.idOf(one) !== id && component.members.includes(analysis.idOf(one)));
  }
}
