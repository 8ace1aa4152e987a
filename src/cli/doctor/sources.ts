import path from "node:path";
import ts from "typescript";
import { diagnosticsOf } from "../../../transformer/diagnostics.js";
import { compilationOf, type FileEdits } from "../../../transformer/emit/index.js";
import { unsupportedOutput } from "../../../transformer/output.js";
import { usesGenerated } from "../../../transformer/rewrite.js";
import { ownSourcesOf } from "../../analysis/compiler/symbols.js";
import { mentionsTag } from "../../analysis/tags/comments.js";
import type { Setup } from "../init/setup.js";
import { loadWithReferences, programOf } from "../project/programs.js";
import type { Workspace } from "../project/workspace.js";
import { count } from "../terminal.js";
import { fail, type Finding, listed, ok, skip } from "./finding.js";

export interface SourceReport {
  readonly findings: readonly Finding[];
  /** The package's own TypeScript files. */
  readonly files: readonly string[];
}

/** Checks the tags and calls in the source, and that the output on disk has what they should have become. */
export function checkSources({ workspace, tsconfigs, builds }: Setup): SourceReport {
  const projects = new Map([...tsconfigs].flatMap(loadWithReferences).map((one) => [one.tsconfig, one]));
  // A bundle is often named after its entry file, and would be taken for that file's output.
  const writesFiles = builds.some(
    ({ tool, command }) => tool === "Nest CLI" || (tool === "tspc" && !command?.args.includes("--emitDeclarationOnly")),
  );
  const problems = new Set<string>();
  const outputs = new Map<string, boolean>();
  const files = new Set<string>();

  for (const project of projects.values()) {
    const { config } = project;
    const program = programOf(project);
    for (const diagnostic of diagnosticsOf(program)) problems.add(describe(diagnostic, workspace));
    const refusal = writesFiles && unsupportedOutput(config.options);
    if (refusal) problems.add(`${workspace.nameOf(project.tsconfig)} TS${refusal.code}: ${refusal.text}`);
    for (const file of config.fileNames) if (/(?<!\.d)\.[cm]?tsx?$/.test(file) && workspace.owns(file)) files.add(file);

    if (!writesFiles || config.options.noEmit || config.options.emitDeclarationOnly) continue;
    // With no tags, old output leaks nothing that a new build would withhold, so only files with calls matter.
    const hasTags = ownSourcesOf(program).some(({ text }) => mentionsTag(text));
    for (const [{ fileName }, edits] of compilationOf(program).edits) {
      if (!hasTags && edits.calls.size === 0) continue;
      const names = config.fileNames.includes(fileName) ? ts.getOutputFileNames(config, fileName, false) : [];
      const output = names.find((name) => /\.[cm]?jsx?$/.test(name));
      const text = output && ts.sys.readFile(output);
      if (text) outputs.set(workspace.nameOf(output), isCompiled(text, edits, hasTags));
    }
  }

  const tags =
    problems.size > 0
      ? fail(`The source has ${count(problems.size, "error")} in tags, calls or config:`, ...listed([...problems]))
      : ok(`The tags and calls in ${count(files.size, "file")} are valid`);

  const output = writesFiles ? [checkOutput(outputs)] : [];
  return { findings: [tags, ...output], files: [...files].map((file) => path.resolve(file)) };
}

function describe({ code, messageText, file, start = 0 }: ts.Diagnostic, workspace: Workspace): string {
  const where = file ? `${workspace.nameOf(file.fileName)}:${file.getLineAndCharacterOfPosition(start).line + 1} ` : "";
  return `${where}TS${code}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
}

function isCompiled(output: string, edits: FileEdits, hasTags: boolean): boolean {
  const needsModule = hasTags ? usesGenerated(edits) : [...edits.calls.values()].some(({ type }) => type !== undefined);
  return needsModule ? output.includes("__cyclesafe") : !/^[^/*\n]*\bassertCompiled\)?\(\)/m.test(output);
}

function checkOutput(outputs: ReadonlyMap<string, boolean>): Finding {
  const plain = [...outputs].flatMap(([name, compiled]) => (compiled ? [] : name));
  if (outputs.size === 0) return skip("Output: no file with a tag or a call has been built yet");
  if (plain.length === 0) return ok(`The output has generated code in ${count(outputs.size, "file")}`);
  return fail(
    `The output has no generated code in ${count(plain.length, "file")} that should have it:`,
    ...listed(plain),
    "Plain tsc wrote this, or a build from before the tag or call was added.",
    "Delete the output and any .tsbuildinfo file, then build again.",
  );
}
