import { relative } from "node:path";
import type { Analysis } from "../../src/analysis/analysis.js";
import type { Edge } from "../../src/model/edges.js";
import type { Place } from "../../src/model/problem.js";
import { formatPath } from "../../src/model/search.js";
import type { TypeGraph, TypeId, TypeModel } from "../../src/model/types.js";

const MAX_STEPS = 12;

/** Formats a path from the first object on it, so that `Invoice[] | null` starts as `Invoice`. */
export function showPath(graph: TypeGraph, root: TypeId, path: readonly Edge[]): string {
  const firstField = path.findIndex(({ field }) => field);
  const start = firstField < 0 ? path.length : firstField;
  const { name } = graph.get(path[start - 1]?.to ?? root);
  const first = path[start]?.field;
  // A literal type is named by its keys, which would only repeat the first step.
  const [head, steps] = first && name.startsWith("{") ? [first.name, path.slice(start + 1)] : [name, path.slice(start)];
  const shown = formatPath(head, steps).split(" → ");
  return (shown.length > MAX_STEPS ? [...shown.slice(0, MAX_STEPS - 3), "…", ...shown.slice(-2)] : shown).join(" → ");
}

export function hasField(path: readonly Edge[]): boolean {
  return path.some(({ field }) => field);
}

/** `src/user.ts:12`, from the folder of tsconfig. */
export function showPlace({ program, config }: Analysis, { file, start }: Place): string {
  const line = (program.getSourceFile(file)?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
  return `${relative(config.directory, file).replaceAll("\\", "/")}:${line}`;
}

/** `Map` for `Map<string, User>`. */
export function baseNameOf({ name }: TypeModel): string {
  return name.replace(/<.*/, "");
}
