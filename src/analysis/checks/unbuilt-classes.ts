import ts from "typescript";
import { unreadableMessages } from "../../diagnostics/compile.js";
import { Components } from "../../model/components.js";
import { isRead } from "../../model/edges.js";
import type { Place } from "../../model/problem.js";
import { formatPath, pathTo, reach } from "../../model/search.js";
import type { TypeId } from "../../model/types.js";
import type { Analysis } from "../analysis.js";
import { kindOf } from "../calls/table.js";
import { manifestOf } from "../annotations/manifest.js";
import { remember } from "../../shared/memo.js";
import { isInstalled, packageOf } from "../compiler/packages.js";
import type { Project } from "../project.js";
import { readEdgesOf } from "../../model/read-signatures.js";
import { placeOf } from "../compiler/symbols.js";

const dependents = new Map<string, boolean>();
const searches = new WeakMap<Analysis, Components>();

/** Whether the package in that folder names cyclesafe as a dependency of any kind. */
export function dependsOnUs(directory: string): boolean {
  return remember(dependents, directory, () => /"cyclesafe":/.test(ts.sys.readFile(`${directory}/package.json`) ?? ""));
}

/**
 * Finds reading calls that lead to a class from a package built without cyclesafe, which the runtime cannot construct.
 * That is no compile error, since the call works until a document holds such an object.
 */
export function unbuiltClassesIn({ analysis, uses }: Project, file: ts.SourceFile): { text: string; place: Place }[] {
  // Of a `ref` field's target only the key is read.
  const edges = (id: TypeId) => readEdgesOf(analysis, id, (field) => isRead(field) && !field.isLenient && !field.ref);
  const search = remember(searches, analysis, () => new Components(edges, (id) => !!homeOf(analysis, id)));
  return uses.flatMap(({ name, call, type }) => {
    if (type === undefined || !kindOf(name).reads || call.getSourceFile() !== file) return [];
    if (!search.of(type).reachesMark) return [];
    const reached = reach([type], (id) => (homeOf(analysis, id) ? [] : edges(id)));
    return [...reached.keys()].flatMap((id) => {
      const home = homeOf(analysis, id);
      if (!home) return [];
      const path = formatPath(analysis.get(type).name, pathTo(reached, id));
      const text = unreadableMessages.unbuiltClass(path, analysis.get(id).name, home);
      return { text, place: placeOf(call.typeArguments?.[0] ?? call) };
    });
  });
}

/** The package of a class, if it was certainly built without cyclesafe. Of a workspace package we cannot be sure. */
function homeOf(analysis: Analysis, id: TypeId): string | undefined {
  const model = analysis.get(id);
  if (model.kind !== "object" || !model.class || model.class.abstract || model.orm?.makes) return undefined;
  const file = analysis.classes.get(model.class.id)?.getSourceFile();
  if (!file || !isInstalled(file.fileName) || manifestOf(file)) return undefined;
  const { name, directory } = packageOf(file.fileName);
  return dependsOnUs(directory) ? undefined : name;
}
