import * as tsutils from "ts-api-utils";
import type ts from "typescript";
import { projectOf } from "../../src/analysis/project.js";
import { placeOf } from "../../src/analysis/compiler/symbols.js";
import { setupErrors } from "../../src/diagnostics/setup.js";
import { edgesOf } from "../../src/model/edges.js";
import type { Problem } from "../../src/model/problem.js";
import { formatPath, pathTo, reach } from "../../src/model/search.js";
import type { TypeId } from "../../src/model/types.js";

/**
 * Reports a type that cannot be found, such as from a broken import. Bundlers do not check types, and it would be
 * written as `any`, with its tags ignored.
 */
export function unresolvedTypes(program: ts.Program): Problem[] {
  const { analysis, uses } = projectOf(program);
  const roots = [
    ...uses.flatMap(({ type, call }) => (type === undefined ? [] : { type, place: placeOf(call) })),
    ...analysis.annotations.inProject.map(({ type, declaration }) => ({
      type: analysis.idOf(type),
      place: placeOf(declaration),
    })),
  ];
  const reachedFrom = (starts: readonly TypeId[]): ReturnType<typeof reach> =>
    reach(starts, (id) => edgesOf(analysis.get(id), ({ excluded }) => !excluded));
  const isUnresolved = (id: TypeId): boolean => {
    const type = analysis.typeOf(id);
    return type !== undefined && tsutils.isIntrinsicErrorType(type);
  };
  if (![...reachedFrom(roots.map(({ type }) => type)).keys()].some(isUnresolved)) return [];

  // Most roots share one graph, so the first that leads there is enough.
  for (const { type, place } of roots) {
    const reached = reachedFrom([type]);
    const lost = [...reached.keys()].find(isUnresolved);
    if (lost === undefined) continue;
    return [{ ...setupErrors.unresolvedType(formatPath(analysis.get(type).name, pathTo(reached, lost))), place }];
  }
  return [];
}
