import { containerEdges, type Loops } from "./loops.js";
import { reach } from "./search.js";
import type { FieldModel, ObjectModel, TypeGraph, TypeId, TypeModel } from "./types.js";

/** A library's value type, such as Decimal or ObjectId, whose fields are none of our business. */
export function isLibraryValue(model: TypeModel): boolean {
  return model.kind === "object" && !model.orm && !model.annotation && /\/node_modules\//.test(model.place?.file ?? "");
}

/** The object types that a field of this type holds, directly or in lists, maps and unions. */
export function objectsIn(graph: TypeGraph, type: TypeId): ObjectModel[] {
  const held = reach([type], (id) => {
    const model = graph.get(id);
    if (model.kind !== "converted") return containerEdges(model);
    return model.codec || isLibraryValue(graph.get(model.source)) ? [] : [{ to: model.source }];
  });
  return [...held.keys()]
    .map((id) => graph.get(id))
    .filter((model): model is ObjectModel => model.kind === "object" && model.fields.length > 0);
}

export function keyOf(model: ObjectModel): FieldModel[] {
  return model.fields.filter(({ isKey, excluded }) => isKey && excluded === undefined);
}

export interface Navigation {
  /** Whether the `relations` option applies, and whether every target has a key. */
  readonly relation?: "keyed" | "keyless";
  /** Whether a document can lack the field because it was not loaded. */
  readonly unloadable: boolean;
}

/** Tells navigation properties from data, with or without an ORM to say so. */
export function navigationOf(
  graph: TypeGraph,
  loops: Loops,
  id: TypeId,
  owner: ObjectModel,
  field: FieldModel,
): Navigation {
  const targets = field.role === "column" ? [] : objectsIn(graph, field.type);
  const hasKey = (model: ObjectModel): boolean => keyOf(model).length > 0;
  const isDeclared =
    field.role === "relation" || field.ref !== undefined || (targets.length > 0 && loops.declaresLoop(id, field));
  // `{ items, total }` only wraps what is sent; a view such as `Pick<Book, "title" | "author">` does not.
  const isView = field.declaredBy !== undefined && field.declaredBy !== owner.name.replace(/<.*/s, "") && !owner.base;
  const isEnvelope = !owner.orm && !hasKey(owner) && !isView;
  const holdsEntity = !isEnvelope && targets.some(({ orm }) => orm);
  const isRelation = isDeclared || holdsEntity || (!isEnvelope && targets.some(hasKey));
  return {
    relation: isRelation ? (targets.every(hasKey) ? "keyed" : "keyless") : undefined,
    unloadable: isDeclared || holdsEntity,
  };
}

/**
 * Whether a class's field holds a socket, a request or the like. In a class that a tag or a call names, that is a
 * compile error. An untagged subclass is written without being checked, so there the field is left out.
 */
export function holdsLiveObject(graph: TypeGraph, owner: ObjectModel, { type }: FieldModel): boolean {
  const held = reach(owner.class ? [type] : [], (id) => containerEdges(graph.get(id)));
  return [...held.keys()]
    .map((id) => graph.get(id))
    .some((one) => one.kind === "opaque" && one.reason === "live-object");
}
