import { type Edge, edgesOf, isRead } from "./edges.js";
import { reach } from "./search.js";
import type { FieldModel, ObjectModel, SignatureModel, TypeGraph, TypeId, TypeModel } from "./types.js";

/**
 * The index signatures to read an object's entries by. Writing uses one type, `index`, for all entries. If a
 * signature's own type could not read back what `index` writes, it is read as `index` too.
 */
export function readSignaturesOf(graph: TypeGraph, { signatures, index }: ObjectModel): SignatureModel[] | undefined {
  if (index === undefined) return undefined;
  return signatures?.map((one) => (takesWhatIsWritten(graph, one.type, index) ? one : { ...one, type: index }));
}

/** The edges that reading follows. */
export function readEdgesOf(graph: TypeGraph, id: TypeId, follows: (field: FieldModel) => boolean = isRead): Edge[] {
  const model = graph.get(id);
  const signatures = (model.kind === "object" && readSignaturesOf(graph, model)) || [];
  return [...edgesOf(model, follows), ...signatures.map(({ type }) => ({ to: type, many: true }))];
}

function takesWhatIsWritten(graph: TypeGraph, type: TypeId, index: TypeId): boolean {
  if (type === index) return true;
  if (graph.get(index).kind === "dynamic") {
    const reached = reach([type], (id) => edgesOf(graph.get(id), isRead));
    return [...reached.keys()].every((id) => isWrittenAlikeUntyped(graph.get(id)));
  }
  const written = membersOf(graph, index);
  return membersOf(graph, type).every(
    (id) => written.includes(id) || ["primitive", "literal", "builtin"].includes(graph.get(id).kind),
  );
}

function membersOf(graph: TypeGraph, id: TypeId): readonly TypeId[] {
  const model = graph.get(id);
  return model.kind === "union" ? model.members : [id];
}

/**
 * Whether a value is written the same way as `any` as by its type. An instance finds its tags through its class, but a
 * plain object loses them.
 */
function isWrittenAlikeUntyped(model: TypeModel): boolean {
  if (model.kind === "converted") return model.platformClass === "URL";
  if (model.kind !== "object") return model.kind !== "list" || model.container !== "collection";
  if (model.orm?.makes) return false;
  if (model.class?.generatedToJSON) return true;
  return model.subtypes.length === 0 && model.fields.every(({ name, wireKey, ref }) => name === wireKey && !ref);
}
