import { Components } from "../../src/model/components.js";
import type { Edge } from "../../src/model/edges.js";
import type { FieldModel, TypeId } from "../../src/model/types.js";
import { type Origin, UNKNOWN } from "../../src/origins/origin.js";
import { cacheByOwner } from "../../src/shared/memo.js";
import { showLoop } from "./cycles.js";
import { waysBackIn } from "./likely-loops/ways-back.js";
import { findNearest } from "./nearest-search.js";
import { holds, searchByOrigin } from "./origin-search.js";
import type { Lens } from "./serializer-lens.js";
import { showPath } from "./show.js";

/** Something that goes wrong inside an entity. */
interface Found {
  readonly path: string;
  /** The entity's own field that leads there. */
  readonly field: string;
}

export function loopIn(lens: Lens, entity: TypeId): (Found & { type: string }) | undefined {
  const ways = waysBackIn(lens);
  return findNearest([entity], ways.edges, (id, pathTo) => {
    const loop = ways.of(id);
    if (!loop) return undefined;
    const path = pathTo();
    return {
      path: showLoop(lens, entity, path, loop),
      field: firstField([...path, ...loop]),
      type: lens.analysis.get(id).name,
    };
  });
}

export function hiddenColumnIn(lens: Lens, entity: TypeId, origin: Origin): Found | undefined {
  const found = fieldIn(
    lens,
    entity,
    origin,
    "hidden",
    ({ excluded }) => excluded === "hidden" || excluded === "ignored",
  );
  return found && { path: found.path, field: found.field };
}

export function lazyRelationIn(lens: Lens, entity: TypeId): (Found & { key: string; isOwn: boolean }) | undefined {
  // Any code that awaits the relation loads it, whatever the query did.
  const found = fieldIn(lens, entity, UNKNOWN, "lazy", ({ loadedIn }) => loadedIn !== undefined);
  return (
    found && {
      path: found.path,
      field: found.field,
      key: found.model.loadedIn ?? "",
      isOwn: found.field === found.model.name,
    }
  );
}

/** A nested entity whose own `toJSON` is not called, as with Sequelize's `include`. */
export function skippedToJSONIn(lens: Lens, entity: TypeId, origin: Origin): (Found & { orm: string }) | undefined {
  const { analysis } = lens;
  return searchByOrigin(lens, entity, origin, lens.edges, (id, pathTo) => {
    const model = analysis.get(id);
    const source = model.kind === "converted" ? analysis.get(model.source) : undefined;
    if (source?.kind !== "object" || !source.orm?.skipsNestedToJSON) return undefined;
    return { path: showPath(analysis, entity, pathTo()), field: firstField(pathTo()), orm: source.orm.name };
  });
}

const searches = cacheByOwner<Components>();

function fieldIn(
  lens: Lens,
  entity: TypeId,
  origin: Origin,
  kind: string,
  test: (field: FieldModel) => boolean,
): (Found & { model: FieldModel }) | undefined {
  const edges = (id: TypeId): readonly Edge[] => (lens.isWrittenByOrm(lens.analysis.get(id)) ? [] : lens.edges(id));
  const edgeIn = (id: TypeId): Edge | undefined => edges(id).find(({ field }) => field && test(field));
  // Entities mostly form one large component, which is searched once and not once for each of them.
  if (!searches(lens, kind, () => new Components(edges, (id) => edgeIn(id) !== undefined)).of(entity).reachesMark)
    return undefined;
  return searchByOrigin(lens, entity, origin, edges, (id, pathTo, ownOrigin) => {
    const edge = edges(id).find(({ field }) => field && test(field) && holds(lens.analysis, ownOrigin, field));
    if (!edge?.field) return undefined;
    const path = [...pathTo(), edge];
    return { path: showPath(lens.analysis, entity, path), field: firstField(path), model: edge.field };
  });
}

function firstField(path: readonly Edge[]): string {
  return path.find(({ field }) => field)?.field?.name ?? "";
}
