import { isWritten } from "../../src/model/edges.js";
import { containerEdges, type Loops } from "../../src/model/loops.js";
import { holdsLiveObject, objectsIn } from "../../src/model/relations.js";
import type { FieldModel, ObjectModel, TypeGraph, TypeId, TypeModel } from "../../src/model/types.js";
import { RESERVED_KEY } from "../../src/runtime/reserved-keys.js";
import { remember } from "../../src/shared/memo.js";

export type Scalar = "String" | "Number" | "Boolean" | "Date";

/** How generated code handles a member: by a helper, by the type's own function, or by one of the runtime's two general ones. */
export type Handling =
  | { readonly by: "scalar"; readonly scalar: Scalar }
  | { readonly by: "function"; readonly type: TypeId }
  | { readonly by: "Any" | "Other"; readonly type: TypeId | undefined };

export const MAX_KEY_LENGTH = 64;

/** Keys are stored as words, so they have to be short ASCII. */
const isStorable = (key: string): boolean => key.length <= MAX_KEY_LENGTH && /^[ !#-[\]-~]*$/.test(key);

const SCALARS: Readonly<Record<string, Scalar>> = {
  string: "String",
  number: "Number",
  boolean: "Boolean",
  date: "Date",
};

export function isNothing(model: TypeModel): boolean {
  return model.kind === "primitive" && (model.primitive === "null" || model.primitive === "undefined");
}

/** The kind of a type whose values have no members. */
export function leafKind(model: TypeModel): string | undefined {
  if (model.kind === "literal") return typeof model.value;
  if (model.kind === "primitive") return model.primitive;
  return model.kind === "builtin" && model.builtin !== "error" ? model.builtin : undefined;
}

/** So many structs get a function for each root. The further ones are rarely loaded, and Stripe's types lead to 1,300. */
const STRUCTS_PER_ROOT = 16;

/** Decides which types get functions of their own. The runtime's general ones serve the rest, to the same effect. */
export class Specializer {
  readonly #graph: TypeGraph;
  readonly #loops: Loops;
  readonly #structs = new Map<TypeId, boolean>();
  readonly #subclassesOf: (id: TypeId) => readonly TypeId[];

  constructor(graph: TypeGraph, loops: Loops, subclassesOf: (id: TypeId) => readonly TypeId[]) {
    this.#graph = graph;
    this.#loops = loops;
    this.#subclassesOf = subclassesOf;
  }

  /** `chosen` are the types that have a function. */
  handling(id: TypeId, chosen: ReadonlySet<TypeId>): Handling {
    const members = this.#alternatives(id);
    const kinds = new Set(members.map((member) => leafKind(this.#graph.get(member))));
    const [kind] = kinds;
    const scalar = kinds.size === 1 && kind !== undefined ? SCALARS[kind] : undefined;
    if (scalar) return { by: "scalar", scalar };
    const [only = id] = members;
    const isUntyped = ["dynamic", "opaque"].includes(this.#graph.get(only).kind);
    if (!kinds.has(undefined)) return { by: "Other", type: undefined };
    if (members.length > 1) return { by: "Any", type: id };
    if (chosen.has(only)) return { by: "function", type: only };
    return { by: this.#graph.get(only).kind === "converted" ? "Other" : "Any", type: isUntyped ? undefined : only };
  }

  /** The structs and lists nearest to each root. */
  chosenFor(roots: readonly TypeId[]): ReadonlySet<TypeId> {
    const chosen = new Set<TypeId>();
    for (const root of new Set(roots)) {
      const met = new Set([root]);
      let structs = 0;
      for (const id of met) {
        if (this.isStruct(id) && ++structs > STRUCTS_PER_ROOT) break;
        if (this.#isSpecialized(id) && !(id === root && this.#isEnvelope(id))) chosen.add(id);
        for (const next of this.#next(id)) met.add(next);
      }
    }
    return chosen;
  }

  /** Whether it is an object type whose fields can be written one after another, with no further care. */
  isStruct(id: TypeId): boolean {
    return remember(this.#structs, id, () => {
      const model = this.#graph.get(id);
      return model.kind === "object" && this.#isSimple(model);
    });
  }

  /** `{ rows, total }` is written once for each document, so a function of its own would save next to nothing. */
  #isEnvelope(id: TypeId): boolean {
    const model = this.#graph.get(id);
    return (
      model.kind === "object" &&
      model.isLiteral === true &&
      model.fields.some(({ type }) => objectsIn(this.#graph, type).length > 0)
    );
  }

  #next(id: TypeId): readonly TypeId[] {
    const model = this.#graph.get(id);
    if (model.kind === "converted") return [];
    if (model.kind !== "object" || model.fields.length === 0) return containerEdges(model).map(({ to }) => to);
    const fields = this.#isSpecialized(id)
      ? model.fields.filter((field) => isWritten(field) && field.ref !== "bare")
      : [];
    return [...fields.map(({ type }) => type), ...model.subtypes, ...this.#subclassesOf(id)];
  }

  #alternatives(id: TypeId): TypeId[] {
    const model = this.#graph.get(id);
    return (model.kind === "union" ? model.members : [id]).filter((member) => !isNothing(this.#graph.get(member)));
  }

  #isSpecialized(id: TypeId): boolean {
    const model = this.#graph.get(id);
    if (model.kind === "list") return model.container === "array" && !this.#loops.isTracked(id);
    return this.isStruct(id);
  }

  #isSimple(model: ObjectModel): boolean {
    const { fields, index, subtypes, discriminator, discriminatorKey } = model;
    const isSimple = (field: FieldModel): boolean =>
      isStorable(field.wireKey) &&
      !RESERVED_KEY.test(field.wireKey) &&
      ![field.name, field.wireKey].includes("__proto__") &&
      field.loadedIn === undefined &&
      field.screened !== "masked" &&
      !holdsLiveObject(this.#graph, model, field) &&
      !(field.isKey && objectsIn(this.#graph, field.type).length > 0);
    return (
      fields.length > 0 &&
      index === undefined &&
      !fields.some(({ isKey, only }) => isKey && only === "input") &&
      !fields.some(({ isKey, wireKey }) => isKey && wireKey === discriminatorKey) &&
      subtypes.length === 0 &&
      isStorable((discriminatorKey ?? "") + (discriminator ?? "")) &&
      fields.filter(isWritten).every(isSimple)
    );
  }
}
