import path from "node:path";
import ts from "typescript";
import { positionIn } from "../../../rules/without-parser/services.js";
import { diagnosticsOf } from "../../../transformer/diagnostics.js";
import { unresolvedTypes } from "../../../transformer/session/unresolved.js";
import { isOwnSource } from "../../analysis/compiler/symbols.js";
import type { Report } from "./report.js";

/** What our transformer would report in those files, and in the config and declarations that they depend on. */
export function compileErrors(program: ts.Program, files: ReadonlySet<ts.SourceFile>, tsconfig: string): Report[] {
  return diagnosticsOf(program, unresolvedTypes(program))
    .filter(({ file }) => !file || files.has(file) || !isOwnSource(program, file))
    .map((diagnostic) => reportOf(diagnostic, tsconfig));
}

/** Only the first, since the rest mostly follow from it. */
export function syntaxError(program: ts.Program, file: ts.SourceFile): Report | undefined {
  const [first] = program.getSyntacticDiagnostics(file);
  return first && reportOf(first, file.fileName);
}

function reportOf({ file, start = 0, length = 0, code, messageText }: ts.Diagnostic, otherwise: string): Report {
  const at = (index: number): ReturnType<typeof positionIn> =>
    file ? positionIn(file, index) : { line: 1, column: 0 };
  const [from, to] = [at(start), at(start + length)];
  return {
    filePath: path.resolve(file?.fileName ?? otherwise),
    ruleId: `TS${code}`,
    severity: 2,
    message: ts.flattenDiagnosticMessageText(messageText, " "),
    line: from.line,
    column: from.column + 1,
    endLine: to.line,
    endColumn: to.column + 1,
  };
}
