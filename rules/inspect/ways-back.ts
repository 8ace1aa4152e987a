import { symbolOf, typeArgumentsOf } from "../../src/analysis/symbols.js";
import { type Component, Components } from "../../src/model/components.js";
import type { Edge } from "../../src/model/edges.js";
import { shortestLoop } from "../../src/model/search.js";
import type { FieldModel, ObjectModel, TypeId } from "../../src/model/types.js";
import { remember } from "../memo.js";
import { findNearest } from "./fault.js";
import { isDiscriminant, isMutual, nests, pointsDown, pointsUp } from "./field-names.js";
import { isLeanRow } from "./plain-types.js";
import type { View } from "./view.js";

/** An object type that a field holds, directly or in lists and unions. */
interface Held {
  readonly id: TypeId;
  readonly model: ObjectModel;
  readonly path: readonly Edge[];
  readonly many: boolean;
}

const byView = new WeakMap<View, WaysBack>();

export function waysBackIn(view: View): WaysBack {
  return remember(byView, view, () => new WaysBack(view));
}

/** Tells the recursive types whose values usually loop from those that are trees. */
export class WaysBack {
  readonly #view: View;
  readonly #all = new Components((id) => this.edges(id));
  readonly #rings = new Components((id) => this.#references(id));
  readonly #edges = new Map<TypeId, readonly Edge[]>();
  readonly #referenced = new Map<TypeId, readonly Edge[]>();
  readonly #held = new Map<TypeId, readonly Held[]>();
  readonly #isRing = new Map<Component, boolean>();
  readonly #found = new Map<TypeId, Edge[] | undefined>();

  constructor(view: View) {
    this.#view = view;
  }

  /** The view's edges that can be part of a loop, or lead to one. A column holds what a database can store, so no loop. */
  readonly edges = (id: TypeId): readonly Edge[] =>
    remember(this.#edges, id, () => {
      const { analysis } = this.#view;
      const model = analysis.get(id);
      const type = model.kind === "object" ? analysis.typeOf(id) : undefined;
      if (this.#view.isWrittenByOrm(model) || (type && isLeanRow(type))) return [];
      return this.#view.edges(id).filter(({ field }) => !field?.acyclic && field?.role !== "column");
    });

  /** The shortest way from the type back to itself, whatever it means. */
  anyLoop(id: TypeId): Edge[] | undefined {
    return this.#all.of(id).loops ? shortestLoop(id, this.edges) : undefined;
  }

  /** A way from the type back to itself that its values are likely to take. */
  of(id: TypeId): Edge[] | undefined {
    return remember(this.#found, id, () =>
      this.#view.analysis.get(id).kind === "object" && this.edges(id).some(({ to }) => this.heldBy(to).length > 0)
        ? (this.#ring(id) ?? this.#throughBackReference(id))
        : undefined,
    );
  }

  heldBy(type: TypeId): readonly Held[] {
    return remember(this.#held, type, () => {
      const held: Held[] = [];
      const { analysis } = this.#view;
      findNearest(
        [type],
        (id) => (analysis.get(id).kind === "object" ? [] : this.edges(id)),
        (id, pathTo) => {
          const model = analysis.get(id);
          const path = model.kind === "object" ? pathTo() : [];
          if (model.kind === "object") held.push({ id, model, path, many: path.some(({ many }) => many) });
          return undefined;
        },
      );
      return held;
    });
  }

  /** Two or more named types that refer to each other, such as a team and its players. */
  #ring(id: TypeId): Edge[] | undefined {
    const component = this.#rings.of(id);
    const isRing = remember(this.#isRing, component, () => {
      const named = component.members
        .filter((one) => this.#isNamed(one, component))
        .map((one) => this.#view.analysis.typeOf(one));
      // The instantiations of one generic type are one type here.
      return new Set(named.map((type) => type && (type.aliasSymbol ?? symbolOf(type)))).size > 1;
    });
    return isRing ? shortestLoop(id, (one) => this.#references(one)) : undefined;
  }

  /** A field that points up, in a type that can also be reached by going down; or one that is mutual. */
  #throughBackReference(id: TypeId): Edge[] | undefined {
    const down = (one: TypeId): Edge[] => this.edges(one).filter(({ field }) => !field || !this.#isBack(one, field));
    for (const edge of this.edges(id)) {
      const { field } = edge;
      if (!field || !(isMutual(field.name) || this.#isBack(id, field))) continue;
      for (const held of this.heldBy(edge.to)) {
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
      (field.role === "relation" && this.heldBy(field.type).some(({ id, many }) => id === owner && !many))
    );
  }

  /** The edges that refer to one other type, as opposed to nesting or to a choice of many kinds of node. */
  #references(id: TypeId): readonly Edge[] {
    return remember(this.#referenced, id, () => {
      const { analysis } = this.#view;
      const model = analysis.get(id);
      if (model.kind === "union") {
        const choices = this.edges(id).filter(({ to }) => !this.#isAbsentOrKey(to));
        return choices.length === 1 ? choices : [];
      }
      if (model.kind !== "object") return this.edges(id);
      return this.edges(id).filter(({ field, to }) => {
        const [held] = this.heldBy(to);
        return held !== undefined && held.id !== id && (!field || this.#refers(id, model, field, held));
      });
    });
  }

  #refers(id: TypeId, owner: ObjectModel, field: FieldModel, held: Held): boolean {
    if (field.role === "relation" || owner.orm) return true;
    if (nests(field.name) || this.#isOptionBag(owner)) return false;
    if (this.#isTreeNode(owner) && this.#isTreeNode(held.model)) return false;
    if (!pointsDown(field.name)) return true;
    return (
      held.many &&
      this.edges(held.id).some((back) => back.field && this.heldBy(back.to).some((one) => one.id === id && !one.many))
    );
  }

  /** Null, or a value such as an ObjectId that stands for a relation which is not loaded. */
  #isAbsentOrKey(id: TypeId): boolean {
    const model = this.#view.analysis.get(id);
    if (model.kind === "converted") return this.heldBy(id).length === 0;
    return model.kind === "primitive" && (model.primitive === "null" || model.primitive === "undefined");
  }

  /** Filters and query options mirror the relations of a model, but are written as trees. */
  #isOptionBag({ fields, class: declared }: ObjectModel): boolean {
    return !declared && fields.length > 2 && fields.every(({ optional }) => optional);
  }

  #isTreeNode({ fields }: ObjectModel): boolean {
    return fields.some(({ name, type }) => {
      if (!isDiscriminant(name)) return false;
      const model = this.#view.analysis.get(type);
      const values = model.kind === "union" ? model.members.filter((one) => !this.#isAbsentOrKey(one)) : [type];
      return values.length === 1 && values.every((one) => this.#view.analysis.get(one).kind === "literal");
    });
  }

  /** `Page<Comment>` inside `Comment` is only a container, as a literal type is. */
  #isNamed(id: TypeId, component: Component): boolean {
    const { analysis } = this.#view;
    const model = analysis.get(id);
    const type = analysis.typeOf(id);
    if (model.kind !== "object" || model.anonymous || model.fields.length === 0) return false;
    const parameters = type ? (type.aliasTypeArguments ?? typeArgumentsOf(analysis.checker, type)) : [];
    return !parameters.some((one) => analysis.idOf(one) !== id && component.members.includes(analysis.idOf(one)));
  }
}
