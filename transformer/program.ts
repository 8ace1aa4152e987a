import ts from "typescript";
import type { Problem } from "../src/model/problem.js";
import { type Compilation, compilationOf, type FileEdits } from "./emit/index.js";
import { hash, OutputLayout } from "./output.js";
import { rewriteFile, usesGenerated } from "./rewrite.js";

/* Every use of the compiler's internals is in this file. */

type Diagnose = (file?: ts.SourceFile, ...rest: unknown[]) => readonly ts.Diagnostic[];

interface Internals {
  getCommonSourceDirectory(): string;
  getSemanticDiagnostics: Diagnose;
  /** What incremental builds ask for in place of the public one. */
  getBindAndCheckDiagnostics: Diagnose;
  emit: (...args: [...Parameters<ts.Program["emit"]>, ...unknown[]]) => ts.EmitResult;
}

const MARK = "+cyclesafe.";

/** Makes the program report our problems and emit our code, and an incremental build see when either changes. */
export function attach(program: ts.Program, host: ts.CompilerHost | undefined): void {
  const internals = program as unknown as Internals;
  const compilation = compilationOf(program);
  const layout = new OutputLayout(program.getCompilerOptions(), internals.getCommonSourceDirectory());

  // Each generated module is written along with the first file that imports it.
  const modules = new Map<ts.SourceFile, { fileName: string; text: string }>();
  for (const [file, edits] of compilation.edits) {
    const { fileName, format } = layout.moduleFor(file);
    if (!usesGenerated(edits) || [...modules.values()].some((one) => one.fileName === fileName)) continue;
    modules.set(file, { fileName, text: compilation.moduleText(format) });
  }

  const problemsIn = problemsByFile(program, compilation);
  for (const file of program.getSourceFiles() as readonly (ts.SourceFile & { version?: string })[]) {
    const ours = [compilation.edits.get(file), problemsIn.get(file), modules.get(file)] as const;
    const [version] = file.version?.split(MARK) ?? [];
    if (version === undefined) continue;
    file.version = ours.some(Boolean)
      ? version + MARK + hash(JSON.stringify([fingerprint(ours[0]), ours[1], ours[2]]))
      : version;
  }

  for (const name of ["getSemanticDiagnostics", "getBindAndCheckDiagnostics"] as const) {
    const diagnose = internals[name];
    internals[name] = (file, ...rest) => {
      const problems = file ? (problemsIn.get(file) ?? []) : compilation.problems;
      return [...diagnose(file, ...rest), ...problems.map((problem) => toDiagnostic(program, problem))];
    };
  }

  const { emit } = internals;
  internals.emit = (target, writeFile, cancellation, onlyDeclarations, transformers, ...rest) => {
    const due: { fileName: string; text: string }[] = [];
    const transformer: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
      const original = ts.getOriginalNode(file, ts.isSourceFile);
      const [edits, module] = [compilation.edits.get(original), modules.get(original)];
      if (module) due.push(module);
      return edits ? rewriteFile(context, file, edits, layout) : file;
    };
    const before = [transformer, ...(transformers?.before ?? [])];
    const result = emit(target, writeFile, cancellation, onlyDeclarations, { ...transformers, before }, ...rest);
    for (const { fileName, text } of due) {
      (writeFile ?? host?.writeFile ?? ts.sys.writeFile)(fileName, text, false);
      result.emittedFiles?.push(fileName);
    }
    return result;
  };
}

/** Problems with the config have no file of their own, so they go with the first. */
function problemsByFile(program: ts.Program, { problems }: Compilation): Map<ts.SourceFile | undefined, Problem[]> {
  const byFile = new Map<ts.SourceFile | undefined, Problem[]>();
  for (const problem of problems) {
    const file = program.getSourceFile(problem.place?.file ?? program.getRootFileNames()[0] ?? "");
    byFile.set(file, [...(byFile.get(file) ?? []), problem]);
  }
  return byFile;
}

function fingerprint(edits: FileEdits | undefined): unknown {
  if (!edits) return undefined;
  const { calls, classes, codecs, loads } = edits;
  return [
    [...calls, ...classes].map(([{ pos }, edit]) => [pos, edit]),
    codecs.map(({ handle }) => handle),
    loads.map(({ fileName }) => fileName),
  ];
}

function toDiagnostic(program: ts.Program, { code, text, place }: Problem): ts.Diagnostic {
  return {
    category: ts.DiagnosticCategory.Error,
    code,
    source: "cyclesafe",
    messageText: text,
    file: place && program.getSourceFile(place.file),
    start: place?.start,
    length: place?.length,
  };
}
