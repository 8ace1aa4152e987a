import { remember } from "../shared/memo.js";
import { type Component, Components } from "./components.js";
import { type Edge, edgesOf, isWritten, mayLoop } from "./edges.js";
import { reach } from "./search.js";
import type { FieldModel, IdentifiedGraph, ObjectModel, TypeId, TypeModel } from "./types.js";

type Owner = readonly [ObjectModel, FieldModel];

/** Answers which fields loop, and so which values generated code has to track. */
export class Loops {
  readonly #graph: IdentifiedGraph;
  readonly #all: Components;
  readonly #betweenContainers: Components;
  readonly #owners = new Map<Component, Map<string, Owner[]>>();
  readonly #nearestLoops = new Map<Component, readonly Component[]>();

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
   * Whether the field loops back to the same object under another type. Say the owner is `Readonly<Author>`, and its
   * books point to plain `Author`. The two types differ but the object can be the same, so `books` loops. The same goes
   * for a subclass, an intersection, or an interface with the same fields.
   */
  #leadsToSameObject(owner: TypeId, field: FieldModel): boolean {
    const model = this.#graph.get(owner);
    if (model.kind !== "object" || model.isLiteral) return false;
    const isSame = ([other, { place }]: Owner): boolean =>
      (model.orm !== undefined && place?.file === field.place?.file && place?.start === field.place?.start) ||
      (other.class !== undefined && other.class.id === model.class?.id) ||
      other.fields.every(
        (one) => one.storage === "private" || !isWritten(one) || model.fields.some(({ name }) => name === one.name),
      );
    return this.#loopsAt(this.#componentOf(field.type)).some((loop) =>
      this.#ownersIn(loop).get(field.name)?.some(isSame),
    );
  }

  /** The component if it loops, or else the first loops that it leads to. */
  #loopsAt(component: Component): readonly Component[] {
    if (component.loops) return [component];
    return remember(this.#nearestLoops, component, () => {
      const reached = reach(component.members, (id) =>
        this.#componentOf(id).loops ? [] : edgesOf(this.#graph.get(id), mayLoop),
      );
      return [...new Set([...reached.keys()].map((id) => this.#componentOf(id)))].filter((one) => one.loops);
    });
  }

  /** The fields that form the component's loops, each with its owner, grouped by field name. */
  #ownersIn(component: Component): ReadonlyMap<string, Owner[]> {
    return remember(this.#owners, component, () => {
      const owners = new Map<string, Owner[]>();
      for (const model of component.members.map((id) => this.#graph.get(id))) {
        if (model.kind !== "object") continue;
        for (const field of model.fields.filter((one) => mayLoop(one) && this.#componentOf(one.type) === component))
          remember(owners, field.name, () => []).push([model, field]);
      }
      return owners;
    });
  }
}

function isOpenEnded(model: TypeModel): boolean {
  return model.kind === "dynamic" || (model.kind === "builtin" && model.builtin === "error");
}

/** What a list, map, union or dictionary holds. */
export function containerEdges(model: TypeModel): Edge[] {
  return model.kind === "object" && model.fields.length > 0 ? [] : edgesOf(model, mayLoop);
}
