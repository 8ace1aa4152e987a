import type { Analysis } from "../../src/analysis/analysis.js";
import { edgesOf } from "../../src/model/edges.js";
import { reach } from "../../src/model/search.js";
import type { TypeGraph, TypeId } from "../../src/model/types.js";
import type { CyclePolicy } from "../../src/shared/options.js";
import type { Properties } from "./code.js";

/** The `cycles=` of a type's tag, or of the nearest base's that has one. */
export function policyOf(graph: TypeGraph, id: TypeId | undefined): CyclePolicy | undefined {
  const model = id === undefined ? undefined : graph.get(id);
  return model?.annotation?.cycles ?? (model?.kind === "object" ? policyOf(graph, model.base) : undefined);
}

/** The config's options. The `cycles=` of the root's tag, or for `User[]` of the tag on `User`, overrides theirs. */
export function rootDefaults(analysis: Analysis, root: TypeId): Properties | undefined {
  const held = reach([root], (id) => {
    const model = analysis.get(id);
    return ["list", "tuple", "union"].includes(model.kind) ? edgesOf(model, () => false) : [];
  });
  const cycles = [...held.keys()].map((id) => policyOf(analysis, id)).find(Boolean);
  const defaults = { ...analysis.config.defaults, ...(cycles && { cycles }) };
  return Object.keys(defaults).length > 0 ? defaults : undefined;
}
