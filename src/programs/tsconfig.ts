import path from "node:path";
import ts from "typescript";
import { findCompiler } from "../../transformer/typescript/find.js";

export interface LoadedProject {
  readonly tsconfig: string;
  readonly config: ts.ParsedCommandLine;
  /** The first fault in the config, with its file and line. */
  readonly error?: string | undefined;
}

/** Config errors that do not matter here: an option from another version of TypeScript, and a project with no files. */
const HARMLESS = new Set([5023, 5025, 18002, 18003]);

export function readProject(tsconfig: string): LoadedProject {
  const faults: ts.Diagnostic[] = [];
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (fault: ts.Diagnostic) => faults.push(fault) };
  const parsed = ts.getParsedCommandLineOfConfigFile(tsconfig, undefined, host);
  const config = parsed ?? { options: {}, fileNames: [], errors: [] };
  const { installed, file } = findCompiler(path.dirname(tsconfig));
  if (Number.parseInt(installed ?? "0") < 6) keepOldDefaults(config.options);
  if (installed && !file && Number.parseInt(installed) < 6) keepOldResolution(config.options);
  const fault = [...faults, ...ts.getConfigFileParsingDiagnostics(config)].find(({ code }) => !HARMLESS.has(code));
  return { tsconfig, config, error: fault && describe(fault, tsconfig) };
}

/** The project and all that it references, each once. */
export function withReferences(tsconfig: string, read = readProject): LoadedProject[] {
  const projects = new Map([[tsconfig, read(tsconfig)]]);
  for (const { config } of projects.values()) {
    for (const reference of config.projectReferences ?? []) {
      const file = path.resolve(ts.resolveProjectReferencePath(reference));
      if (!projects.has(file)) projects.set(file, read(file));
    }
  }
  return [...projects.values()];
}

/** For files that have no tsconfig, as tsx, Bun and Node run them. */
export function defaultOptions(): ts.CompilerOptions {
  const options = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    jsx: ts.JsxEmit.Preserve,
    strict: true,
  };
  keepOldDefaults(options);
  return options;
}

/** TypeScript 6 turns `strict` on by default and loads no @types by default. An older config expects the opposite. */
function keepOldDefaults(options: ts.CompilerOptions): void {
  if (Number.parseInt(ts.version) < 6) return;
  options.strict ??= false;
  options.types ??= ["*"];
}

/**
 * Older compilers ignore `exports` for CommonJS, and packages of their time, such as TypeORM 0.2, list no types there.
 */
function keepOldResolution(options: ts.CompilerOptions): void {
  if ((options.module ?? ts.ModuleKind.CommonJS) !== ts.ModuleKind.CommonJS) return;
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- it is what those compilers do
  options.moduleResolution ??= ts.ModuleResolutionKind.Node10;
}

function describe({ file, start = 0, messageText }: ts.Diagnostic, tsconfig: string): string {
  const line = file ? `:${file.getLineAndCharacterOfPosition(start).line + 1}` : "";
  const name = path.relative(process.cwd(), file?.fileName ?? tsconfig);
  return `${name}${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
}
