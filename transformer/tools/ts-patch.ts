import { randomUUID } from "node:crypto";
import ts from "typescript";
import { ownSourcesOf } from "../../src/analysis/compiler/symbols.js";
import { setupErrors } from "../../src/diagnostics/setup.js";
import type { Message } from "../../src/model/problem.js";
import { claim, transformOutput } from "../attach.js";
import { report } from "../diagnostics.js";
import { isServedByFile, markVersion } from "../internals.js";
import { OutputLayout, unsupportedOutput } from "../output.js";
import { isSessionHost } from "../session/session.js";
import { attachToService } from "./service.js";
import { countCodecsAsUsed } from "../unused.js";

/** Joins a program that ts-patch has made, or says why it cannot. */
export function attachToProgram(
  program: ts.Program,
  host: ts.CompilerHost | undefined,
  runningVersion = ts.version,
): Message | undefined {
  if (isSessionHost(host) || !claim(program)) return undefined;
  if (runningVersion !== ts.version) return setupErrors.twoCompilers(ts.version);
  if (isServedByFile(program)) {
    attachToService(program);
    return undefined;
  }
  const refusal = unsupportedOutput(program.getCompilerOptions());
  if (!refusal) attachToBuild(program);
  return refusal;
}

/** For `tspc`, with or without `--incremental`, `--watch` and `-b`. */
function attachToBuild(program: ts.Program): void {
  const { noEmit, emitDeclarationOnly } = program.getCompilerOptions();
  report(program, "first");
  countCodecsAsUsed(program);
  // After `ts-patch install`, a linter's programs come here too, and should cost nothing.
  if (noEmit) return;
  const layout = new OutputLayout(program);
  for (const file of ownSourcesOf(program)) {
    const module = emitDeclarationOnly ? undefined : layout.moduleWrittenWith(file);
    const isLost = module !== undefined && ts.sys.readFile(module.fileName) !== module.text;
    markVersion(file, isLost ? randomUUID() : layout.stampOf(file));
  }
  transformOutput(program, layout);
}
