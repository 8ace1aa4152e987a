import { DOM_LOOP } from "../../src/analysis/describe/library-types.js";
import { type cycleMessages, phrases, remedies } from "../../src/diagnostics/lint.js";
import { type Edge, mayLoop } from "../../src/model/edges.js";
import { objectsIn } from "../../src/model/relations.js";
import type { TypeId } from "../../src/model/types.js";
import type { Origin } from "../../src/origins/origin.js";
import { type Check, type Fault, hasField, showPath } from "./fault.js";
import { isAttributeBag, isStoredAsJson } from "./likely-loops/finite-types.js";
import { searchByOrigin } from "./origin-search.js";
import { liveValueAt } from "./live-values.js";
import type { Lens } from "./serializer-lens.js";
import { waysBackIn } from "./likely-loops/ways-back.js";

type CycleFault = Fault<keyof typeof cycleMessages>;

export const checkCycles: Check<keyof typeof cycleMessages> = (lens, root, { strict }, { origin }) => {
  // Where loops are kept, no-lossy-serialization says what becomes of a socket or a DOM node.
  if (!lens.serializer.throwsOn.includes("loop")) return undefined;
  // A stand-in cuts loops, but a socket or a DOM node is still nothing to send.
  if (lens.serializer.standsIn)
    return searchByOrigin(lens, root, origin, lens.edges, (id, path) => libraryLoop(lens, root, id, path));
  const ways = waysBackIn(lens);
  const loopFault = (
    messageId: "wayBack" | "recursive",
    id: TypeId,
    path: Edge[],
    loop: Edge[],
    held: Origin,
  ): CycleFault => {
    const first = loop.find(({ field }) => field)?.field?.name;
    return {
      messageId,
      data: { path: showLoop(lens, root, path, loop), type: lens.analysis.get(id).name, when: whenItLoops(held) },
      path,
      remedy: first === undefined ? remedies.data : messageId === "wayBack" ? remedies.pick : remedies.acyclic(first),
      culprit: messageId === "wayBack" ? first : undefined,
      fix: "generated",
    };
  };

  const likelyEdges = (id: TypeId): readonly Edge[] => (isAttributeBag(lens.analysis, id) ? [] : ways.edges(id));
  const likely = searchByOrigin(lens, root, origin, likelyEdges, (id, path, held) => {
    const loop = held.canLoop
      ? (ways.of(id) ?? (held.holdsItself && lens.analysis.get(id).kind === "object" ? ways.anyLoop(id) : undefined))
      : undefined;
    return loop && !isStoredAsJson(lens.analysis, id)
      ? loopFault("wayBack", id, path(), loop, held)
      : libraryLoop(lens, root, id, path);
  });
  if (likely || !strict) return likely;
  return searchByOrigin(lens, root, origin, ways.edges, (id, path, held) => {
    const loop = held.canLoop ? ways.anyLoop(id) : undefined;
    const startsHere = loop && (!hasField(loop) || lens.analysis.get(id).kind === "object");
    return startsHere ? loopFault("recursive", id, path(), loop, held) : repeatedParent(lens, id, path);
  });
};

/** Lint has seen the code that links the objects, or else only that their types allow it. */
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
  const name = lens.analysis.get(id).name.replace(/<.*/, "");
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

/** Through `toJSON`, each element of a list is a document of its own, and holds all its siblings by way of the parent. */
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
