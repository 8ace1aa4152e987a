import path from "node:path";
import ts from "typescript";
import { hasUnreadableManifest, manifestOf } from "../../src/analysis/annotations/manifest.js";
import { isInstalled, packageOf } from "../../src/analysis/compiler/packages.js";
import { projectOf } from "../../src/analysis/project.js";
import { placeOf } from "../../src/analysis/compiler/symbols.js";
import { tagsOf } from "../../src/analysis/tags/file-tags.js";
import { dependsOnUs } from "../../src/analysis/checks/unbuilt-classes.js";
import { setupErrors } from "../../src/diagnostics/setup.js";
import { edgesOf } from "../../src/model/edges.js";
import type { Problem } from "../../src/model/problem.js";
import { reach } from "../../src/model/search.js";

/** What this program would get wrong because a declaration file says less than its source. */
export function declarationProblems(program: ts.Program): Problem[] {
  const shown = (fileName: string): string => path.relative(program.getCurrentDirectory(), fileName);
  const referenced = sourcesOfReferences(program.getResolvedProjectReferences());
  const files = program.getSourceFiles().filter(({ isDeclarationFile }) => isDeclarationFile);

  const problems = files.flatMap((file): Problem[] => {
    const place = { file: file.fileName, start: 0, length: 0 };
    if (hasUnreadableManifest(file)) return [{ ...setupErrors.unreadableManifest(shown(file.fileName)), place }];
    if (manifestOf(file) || program.isSourceFileDefaultLibrary(file)) return [];
    const inBuild = referenced.get(path.resolve(file.fileName));
    // If another tool made the declarations but kept the tags in their comments, that is enough.
    const source = inBuild ?? (hasTags(file) ? undefined : sourceOnDisk(file.fileName));
    if (source === undefined || !declaresTagged(source, file)) return [];
    return [{ ...setupErrors.declarationsWithoutManifest(shown(file.fileName), shown(source)), place }];
  });
  return [...problems, ...untypedFields(program, files)];
}

function hasTags(file: ts.SourceFile): boolean {
  const { types, fields } = tagsOf(file);
  return types.size + fields.size > 0;
}

/** Whether the source has a tag in a statement that the declarations have too. */
function declaresTagged(source: string, declarations: ts.SourceFile): boolean {
  const text = ts.sys.readFile(source);
  if (!text?.includes("@serializ")) return false;
  const { types, fields } = tagsOf(ts.createSourceFile(source, text, ts.ScriptTarget.Latest, true));
  const declared = new Set(declarations.statements.flatMap(namesOf));
  return [...types.keys(), ...fields.keys()]
    .flatMap((node) => ts.findAncestor(node, ({ parent }) => ts.isSourceFile(parent)) ?? [])
    .some((statement) => !ts.isFunctionDeclaration(statement) && namesOf(statement).some((name) => declared.has(name)));
}

function namesOf(statement: ts.Node): string[] {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.flatMap(namesOf);
  const { name } = statement as { name?: ts.Node };
  return name && ts.isIdentifier(name) ? [name.text] : ts.isClassDeclaration(statement) ? ["default"] : [];
}

/** The source files of referenced projects, by the path of each one's output. */
function sourcesOfReferences(
  references: readonly (ts.ResolvedProjectReference | undefined)[] = [],
): Map<string, string> {
  const projects = new Set(references);
  const sources = new Map<string, string>();
  for (const project of projects) {
    if (!project || project.commandLine.options.outFile) continue;
    for (const deeper of project.references ?? []) projects.add(deeper);
    for (const source of project.commandLine.fileNames) {
      const outputs = ts.getOutputFileNames(project.commandLine, source, !ts.sys.useCaseSensitiveFileNames);
      for (const output of outputs) sources.set(path.resolve(output), source);
    }
  }
  return sources;
}

/** The source of a package's declaration file: where its map says, or at the same place under `src`. */
function sourceOnDisk(fileName: string): string | undefined {
  const { directory } = packageOf(fileName);
  // This spares thousands of installed files a look at the disk.
  if (isInstalled(fileName) && !dependsOnUs(directory)) return undefined;
  const mapped = /"sources":\s*\["([^"]+)"/.exec(ts.sys.readFile(`${fileName}.map`) ?? "")?.[1];
  const built = path
    .relative(directory, fileName)
    .replace(/\.d(\.[cm]?ts)$/, "$1")
    .split(path.sep);
  return [
    ...(mapped === undefined ? [] : [path.resolve(fileName, "..", mapped)]),
    ...(directory ? [0, 1, 2].map((folders) => path.join(directory, "src", ...built.slice(folders))) : []),
  ].find((candidate) => ts.sys.fileExists(candidate));
}

/** Reports the private fields that this project would serialize, and whose types the declarations could not name. */
function untypedFields(program: ts.Program, files: readonly ts.SourceFile[]): Problem[] {
  const untyped = new Set(
    files
      .flatMap((file) => [...(manifestOf(file)?.byNode ?? [])])
      .flatMap(([node, carried]) => (carried.untyped ? JSON.stringify(placeOf(node)) : [])),
  );
  if (untyped.size === 0) return [];
  const { analysis, uses } = projectOf(program);
  const annotated = analysis.annotations.inProject;
  const roots = [...uses.flatMap(({ type }) => type ?? []), ...annotated.map(({ type }) => analysis.idOf(type))];
  const problems = new Map<string, Problem>();
  for (const id of reach(roots, (one) => edgesOf(analysis.get(one), ({ excluded }) => !excluded)).keys()) {
    const model = analysis.get(id);
    for (const { name, declaredBy, excluded, place } of model.kind === "object" ? model.fields : []) {
      const label = `${declaredBy ?? model.name}.${name}`;
      if (!excluded && untyped.has(JSON.stringify(place)))
        problems.set(label, { ...setupErrors.untypedField(label), place });
    }
  }
  return [...problems.values()];
}
