import { type Component, Components } from "./components.js";
import { type Edge, edgesOf, mayLoop } from "./edges.js";
import type { FieldModel, IdentifiedGraph, ObjectModel, TypeId, TypeModel } from "./types.js";

/** Answers which fields loop, and so which values generated code has to track. */
export class Loops {
  readonly #graph: IdentifiedGraph;
  readonly #all: Components;
  readonly #betweenContainers: Components;
  readonly #owners = new Map<Component, Map<string, ObjectModel[]>>();

  /** `subclassesOf` gives the annotated classes that can stand where a class is declared. */
  constructor(graph: IdentifiedGraph, subclassesOf: (id: TypeId) => readonly TypeId[] = () => []) {
    const leadsAnywhere = (id: TypeId): boolean => isOpenEnded(graph.get(id));
    this.#graph = graph;
    this.#all = new Components(
      (id) =>
        [...edgesOf(graph.get(id), mayLoop).map(({ to }) => to), ...subclassesOf(id)].map((to) => ({
          to: graph.identityOf(to),
        })),
      leadsAnywhere,
    );
    this.#betweenContainers = new Components((id) => containerEdges(graph.get(id)), leadsAnywhere);
  }

  /** Whether the field can lead back to its owner, by its declared type or through `any`. */
  fieldLoops(owner: TypeId, field: FieldModel): boolean {
    return mayLoop(field) && (this.leadsBack(owner, field.type) || this.#leadsToSameObject(owner, field));
  }

  /** Whether the field's declared type names a way back to its owner, whatever its tags say. */
  declaresLoop(owner: TypeId, field: FieldModel): boolean {
    return this.#componentOf(owner) === this.#componentOf(field.type);
  }

  /** Whether a value of this type must be remembered while it is being written. */
  isTracked(id: TypeId): boolean {
    const model = this.#graph.get(id);
    if (model.kind === "object" && model.fields.length > 0) {
      if (model.index !== undefined && this.leadsBack(id, model.index)) return true;
      return model.fields.some((field) => this.fieldLoops(id, field));
    }
    // A loop through an object with fields is cut at that object, so containers need only guard against each other.
    const { loops, reachesMark } = this.#betweenContainers.of(id);
    return loops || reachesMark;
  }

  leadsBack(owner: TypeId, type: TypeId): boolean {
    const component = this.#componentOf(type);
    return component.reachesMark || component === this.#componentOf(owner);
  }

  #componentOf(id: TypeId): Component {
    return this.#all.of(this.#graph.identityOf(id));
  }

  /**
   * One object can have several types: `Readonly<Author>`, a subclass, or the `Document & Author` that a query gives,
   * while a book names plain `Author`. So a field also loops when it is on a loop in a type that its owner is all of.
   */
  #leadsToSameObject(owner: TypeId, field: FieldModel): boolean {
    const model = this.#graph.get(owner);
    const component = this.#componentOf(field.type);
    if (model.kind !== "object" || (model.anonymous && !model.orm) || !field.place || !component.loops) return false;
    const isAllOf = ({ fields }: ObjectModel): boolean =>
      fields.every(({ name, storage }) => storage === "private" || model.fields.some((own) => own.name === name));
    const others = this.#ownersIn(component).get(JSON.stringify(field.place)) ?? [];
    return others.some((other) => model.orm ?? isAllOf(other));
  }

  /** The types that keep the loop going, by the place of the field with which they do. */
  #ownersIn(component: Component): ReadonlyMap<string, ObjectModel[]> {
    let owners = this.#owners.get(component);
    if (owners) return owners;
    owners = new Map();
    for (const model of component.members.map((id) => this.#graph.get(id))) {
      if (model.kind !== "object") continue;
      for (const field of model.fields.filter((one) => mayLoop(one) && this.#componentOf(one.type) === component)) {
        const place = JSON.stringify(field.place);
        owners.set(place, [...(owners.get(place) ?? []), model]);
      }
    }
    this.#owners.set(component, owners);
    return owners;
  }
}

function isOpenEnded(model: TypeModel): boolean {
  return model.kind === "dynamic" || (model.kind === "builtin" && model.builtin === "error");
}

/** What a list, map, union or dictionary holds. */
export function containerEdges(model: TypeModel): Edge[] {
  return model.kind === "object" && model.fields.length > 0 ? [] : edgesOf(model, mayLoop);
}
