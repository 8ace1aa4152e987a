import { Components } from "./components.js";
import { type Edge, edgesOf, mayLoop } from "./edges.js";
import type { FieldModel, TypeGraph, TypeId, TypeModel } from "./types.js";

/** Answers which fields loop, and so which values generated code has to track. */
export class Loops {
  readonly #graph: TypeGraph;
  readonly #all: Components;
  readonly #betweenContainers: Components;

  /** `subclassesOf` gives the annotated classes that can stand where a class is declared. */
  constructor(graph: TypeGraph, subclassesOf: (id: TypeId) => readonly TypeId[] = () => []) {
    const leadsAnywhere = (id: TypeId): boolean => isOpenEnded(graph.get(id));
    this.#graph = graph;
    this.#all = new Components(
      (id) => [...edgesOf(graph.get(id), mayLoop), ...subclassesOf(id).map((to) => ({ to }))],
      leadsAnywhere,
    );
    this.#betweenContainers = new Components((id) => containerEdges(graph.get(id)), leadsAnywhere);
  }

  /** Whether the field can lead back to its owner, by its declared type or through `any`. */
  fieldLoops(owner: TypeId, field: FieldModel): boolean {
    return mayLoop(field) && this.leadsBack(owner, field.type);
  }

  /** Whether the field's declared type names a way back to its owner, whatever its tags say. */
  declaresLoop(owner: TypeId, field: FieldModel): boolean {
    return this.#all.of(owner) === this.#all.of(field.type);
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
    const component = this.#all.of(type);
    return component.reachesMark || component === this.#all.of(owner);
  }
}

function isOpenEnded(model: TypeModel): boolean {
  return model.kind === "dynamic" || (model.kind === "builtin" && model.builtin === "error");
}

/** What a list, map, union or dictionary holds. */
export function containerEdges(model: TypeModel): Edge[] {
  return model.kind === "object" && model.fields.length > 0 ? [] : edgesOf(model, mayLoop);
}
