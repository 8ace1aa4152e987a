import { isInstalled } from "../../analysis/compiler/packages.js";
import { edgesOf } from "../../model/edges.js";
import type { FieldModel, TypeGraph, TypeId, TypeModel } from "../../model/types.js";

/** A drawn type that another holds. */
export interface TypeLink {
  readonly to: TypeId;
  readonly label: string;
  readonly cut: string | undefined;
  /** The field of the holder that the path starts with. */
  readonly field: string | undefined;
}

interface Way extends Omit<TypeLink, "to"> {
  /** The types that it has passed. */
  readonly through: readonly TypeId[];
}

/** Paths that share their first few fields count as one, or shared nested types would multiply them. */
const DISTINCT_FIELDS = 3;

/** A type with its own `toJSON` or a codec still has the shape that it declares. */
export function shapeOf(graph: TypeGraph, id: TypeId): TypeModel {
  const model = graph.get(id);
  return model.kind === "converted" ? graph.get(model.source) : model;
}

function cutOf({ excluded, only, ref, acyclic }: FieldModel): string | undefined {
  if (excluded) return excluded === "not-included" ? "not included" : excluded;
  if (only === "input") return "input-only";
  return ref ? "ref" : acyclic ? "acyclic" : undefined;
}

/** A library's fields are its own business, and a getter that nobody writes is no relation. */
function isShown({ place, storage, excluded }: FieldModel): boolean {
  return !isInstalled(place?.file ?? "") && (storage === "property" || excluded !== "not-included");
}

/** The drawn types inside `owner`, seen through lists, unions and objects that are not drawn themselves. */
export function linksOf(graph: TypeGraph, owner: TypeId, isDrawn: (id: TypeId) => boolean): TypeLink[] {
  const held = new Map<string, TypeLink>();
  const queue: { id: TypeId; way: Way }[] = [];
  const seen = new Set<string>();

  const enter = (id: TypeId, outer: Way): void => {
    const way = { ...outer, through: [...outer.through, id] };
    const model = graph.get(id);
    if (model.kind === "converted") {
      const result = graph.get(model.result);
      // When the result says nothing, as `any` does, the declared fields are the best guess at what it holds.
      const isVague = result.kind === "dynamic" || (result.kind === "object" && result.fields.length === 0);
      if (model.result !== model.source) queue.push({ id: model.result, way });
      const cut = way.cut ?? (isVague || model.result === model.source ? undefined : model.codec ? "codec" : "toJSON");
      if (id === owner) enter(model.source, { ...way, cut });
      else queue.push({ id: model.source, way: { ...way, cut } });
      return;
    }
    const own = id === owner || model.kind !== "object" || !isInstalled(model.place?.file ?? "") || !model.class;
    for (const { to, field, many } of own ? edgesOf(model, isShown) : []) {
      const isSubtype = model.kind === "object" && !field && !many;
      const step = field ? `${way.label && "."}${field.name}` : many ? "[]" : isSubtype && !way.label ? "subtype" : "";
      const cut = way.cut ?? (field && cutOf(field));
      queue.push({ id: to, way: { ...way, label: way.label + step, cut, field: way.field ?? field?.name } });
    }
  };

  enter(owner, { label: "", cut: undefined, field: undefined, through: [] });
  for (const { id, way } of queue) {
    const { through, ...link } = way;
    if (isDrawn(id)) {
      const key = JSON.stringify([id, way.label]);
      if (!held.has(key) || !way.cut) held.set(key, { ...link, to: id });
      continue;
    }
    const key = JSON.stringify([id, way.label.split(".", DISTINCT_FIELDS), way.cut]);
    if (!seen.has(key) && !through.includes(id)) enter(id, way);
    seen.add(key);
  }
  return inOrderOfFields([...held.values()], shapeOf(graph, owner));
}

function inOrderOfFields(held: TypeLink[], shape: TypeModel): TypeLink[] {
  const order = new Map(shape.kind === "object" ? shape.fields.map(({ name }, index) => [name, index]) : []);
  const rank = ({ field }: TypeLink): number => order.get(field ?? "") ?? order.size;
  return held.sort((a, b) => rank(a) - rank(b));
}
