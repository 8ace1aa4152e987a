import ts from "typescript";
import { isOwnSource, ownSourcesOf } from "../src/analysis/compiler/symbols.js";
import type { Problem } from "../src/model/problem.js";
import { declarationProblems } from "./declarations/index.js";
import { compilationOf } from "./emit/index.js";
import { addDiagnostics, configFileOf } from "./internals.js";

/** Our errors in a program. Those about the config stand at the plugin entry. */
export function diagnosticsOf(program: ts.Program, more: readonly Problem[] = []): ts.Diagnostic[] {
  return [...compilationOf(program).problems, ...declarationProblems(program), ...more].map(
    ({ code, text, place }) => ({
      category: ts.DiagnosticCategory.Error,
      code,
      source: "cyclesafe",
      messageText: text,
      ...(place
        ? { file: program.getSourceFile(place.file), start: place.start, length: place.length }
        : placeOfEntry(program.getCompilerOptions())),
    }),
  );
}

/**
 * Makes the program report our errors. With `"first"`, each is reported with its own file, or with the first file if it
 * has none. With `"each"`, all are reported with every file, for tools that ask about only some files.
 */
export function report(program: ts.Program, reportedWith: "first" | "each"): void {
  let diagnostics: ts.Diagnostic[] | undefined;
  const [first] = ownSourcesOf(program);
  const isStray = ({ file }: ts.Diagnostic): boolean => !file || !isOwnSource(program, file);
  addDiagnostics(program, (file) => {
    if (!isOwnSource(program, file)) return [];
    diagnostics ??= diagnosticsOf(program);
    return reportedWith === "each"
      ? diagnostics
      : diagnostics.filter((one) => (isStray(one) ? file === first : one.file === file));
  });
}

export function formatDiagnostics(diagnostics: readonly ts.Diagnostic[]): string {
  return ts
    .formatDiagnostics(diagnostics, {
      getCanonicalFileName: (name) => name,
      getCurrentDirectory: () => process.cwd(),
      getNewLine: () => "\n",
    })
    .trimEnd();
}

function placeOfEntry(options: ts.CompilerOptions): Pick<ts.Diagnostic, "file" | "start" | "length"> {
  const config = configFileOf(options);
  const path = config?.fileName ?? options.configFilePath;
  // Search in order of precedence: the config itself, then those that it extends, last first.
  const paths = typeof path === "string" ? [path, ...[...(config?.extendedSourceFiles ?? [])].reverse()] : [];
  for (const fileName of paths) {
    const file = ts.parseJsonText(fileName, ts.sys.readFile(fileName) ?? "");
    const entry = /(?<="transform"\s*:\s*)"[^"\n]*cyclesafe[^"\n]*"/.exec(file.text);
    if (entry) return { file, start: entry.index, length: entry[0].length };
  }
  return { file: undefined, start: undefined, length: undefined };
}
