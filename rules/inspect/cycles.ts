import { DOM_LOOP } from "../../src/analysis/describe/library-types.js";
import { type cycleMessages, phrases, remedies } from "../../src/diagnostics/lint.js";
import { type Edge, mayLoop } from "../../src/model/edges.js";
import { objectsIn } from "../../src/model/relations.js";
import type { TypeId } from "../../src/model/types.js";
import type { Origin } from "../../src/origins/origin.js";
import type { Check, Fault } from "./fault.js";
import { isAttributeBag, isStoredAsJson } from "./likely-loops/finite-types.js";
import { waysBackIn } from "./likely-loops/ways-back.js";
import { liveValueAt } from "./live-values.js";
import { searchByOrigin } from "./origin-search.js";
import type { Lens } from "./serializer-lens.js";
import { baseNameOf, hasField, showPath } from "./show.js";

type CycleFault = Fault<keyof typeof cycleMessages>;

export const checkCycles: Check<keyof typeof cycleMessages> = (lens, root, { strict }, { origin }) => {
  // If the serializer keeps loops, a socket or a DOM node is left to no-lossy-serialization.
  if (!lens.serializer.throwsOn.includes("loop")) return undefined;
  // A guard or our interceptor cuts loops, but a socket or a DOM node is still worth a report.
  if (lens.serializer.standsIn)
    return searchByOrigin(lens, root, origin, lens.edges, (id, path) => libraryLoop(lens, root, id, path));
  const ways = waysBackIn(lens);
  const loopFault = (
    messageId: "wayBack" | "recursive",
    id: TypeId,
    path: Edge[],
    loop: Edge[],
    ownOrigin: Origin,
  ): CycleFault => {
    const first = loop.find(({ field }) => field)?.field?.name;
    return {
      messageId,
      data: { path: showLoop(lens, root, path, loop), type: lens.analysis.get(id).name, when: whenItLoops(ownOrigin) },
      path,
      remedy: first === undefined ? remedies.data : messageId === "wayBack" ? remedies.pick : remedies.acyclic(first),
      culprit: messageId === "wayBack" ? first : undefined,
      fix: "generated",
    };
  };

  const likelyEdges = (id: TypeId): readonly Edge[] => (isAttributeBag(lens.analysis, id) ? [] : ways.edges(id));
  const likely = searchByOrigin(lens, root, origin, likelyEdges, (id, path, ownOrigin) => {
    const loop = ownOrigin.canLoop
      ? (ways.of(id) ??
        (ownOrigin.holdsItself && lens.analysis.get(id).kind === "object" ? ways.anyLoop(id) : undefined))
      : undefined;
    return loop && !isStoredAsJson(lens.analysis, id)
      ? loopFault("wayBack", id, path(), loop, ownOrigin)
      : libraryLoop(lens, root, id, path);
  });
  if (likely || !strict) return likely;
  return searchByOrigin(lens, root, origin, ways.edges, (id, path, ownOrigin) => {
    const loop = ownOrigin.canLoop ? ways.anyLoop(id) : undefined;
    const startsHere = loop && (!hasField(loop) || lens.analysis.get(id).kind === "object");
    return startsHere ? loopFault("recursive", id, path(), loop, ownOrigin) : repeatedParent(lens, id, path);
  });
};

/** The words that soften "can throw" where only the types allow a loop, and no code was seen to make one. */
export function whenItLoops({ kind }: Origin): string {
  return kind === "unknown" || kind === "fetched" ? phrases.ifLinked : "";
}

export function showLoop({ analysis }: Lens, root: TypeId, path: readonly Edge[], loop: readonly Edge[]): string {
  const whole = [...path, ...loop];
  return hasField(whole) ? showPath(analysis, root, whole) : `${showPath(analysis, root, path)}[]`;
}

function libraryLoop(lens: Lens, root: TypeId, id: TypeId, pathTo: () => Edge[]): CycleFault | undefined {
  const live = lens.isExempt(id) ? undefined : liveValueAt(lens.analysis, id, pathTo);
  if (!live) return undefined;
  const path = pathTo();
  const name = baseNameOf(lens.analysis.get(id));
  return {
    messageId: live.loop === undefined ? "liveObject" : live.loop === DOM_LOOP ? "domObject" : "libraryLoop",
    data: {
      subject: hasField(path) ? `${showPath(lens.analysis, root, path)} (${name})` : name,
      loop: live.loop ?? "",
    },
    path,
    remedy: remedies.data,
  };
}

/**
 * `JSON.stringify(team.players)` calls `toJSON` on each player separately, so each writes its team with all the other
 * players.
 */
function repeatedParent(lens: Lens, id: TypeId, pathTo: () => Edge[]): CycleFault | undefined {
  const { analysis } = lens;
  const model = analysis.get(id);
  if (model.kind !== "object" || !lens.runsGeneratedCode(id) || lens.isTrusted(id)) return undefined;
  const path = pathTo();
  if (!path.some(({ many }) => many)) return undefined;
  const holdsMany = (type: TypeId): boolean =>
    objectsIn(analysis, type).some(
      ({ class: held }) => held && [model.class?.id, ...(model.class?.bases ?? [])].includes(held.id),
    ) && isMany(lens, type);
  const parent = model.fields.find(
    (field) =>
      mayLoop(field) &&
      objectsIn(analysis, field.type).some(({ fields }) =>
        fields.some((back) => mayLoop(back) && holdsMany(back.type)),
      ),
  );
  return (
    parent && {
      messageId: "repeatedParent",
      data: { type: model.name, field: parent.name },
      path,
      remedy: remedies.ref(parent.name),
      fix: "toPlain",
    }
  );
}

function isMany(lens: Lens, id: TypeId): boolean {
  const model = lens.analysis.get(id);
  return model.kind === "union" ? model.members.some((one) => isMany(lens, one)) : ["list", "map"].includes(model.kind);
}
