import path from "node:path";
import ts from "typescript";
import { configFileOf, moduleKindOf } from "../internals.js";
import { type Dialect, optionsOfDialect } from "./dialects.js";

export interface Tsconfig extends Pick<ts.ParsedCommandLine, "options" | "fileNames" | "projectReferences"> {
  readonly errors: readonly ts.Diagnostic[];
  /** Its own path, and those of the configs that it extends. */
  readonly paths: readonly string[];
}

/** Config errors that we leave to the tool: options that this compiler does not know, and a project with no files. */
const TOLERATED = new Set([5023, 5025, 6046, 18002, 18003]);

export function readTsconfig(configPath: string): Tsconfig {
  const errors: ts.Diagnostic[] = [];
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (error: ts.Diagnostic) => errors.push(error) };
  const parsed = ts.getParsedCommandLineOfConfigFile(configPath, undefined, host);
  const { options = {}, fileNames = [], projectReferences } = parsed ?? {};
  if (parsed) errors.push(...ts.getConfigFileParsingDiagnostics(parsed).filter(({ code }) => !TOLERATED.has(code)));
  const paths = [configPath, ...(configFileOf(options)?.extendedSourceFiles ?? [])];
  return { options, fileNames, projectReferences, errors, paths };
}

/** The projects that a tsconfig.json stands for: itself, then those that it refers to in its own folder. */
export function projectsAt(configPath: string): { readonly configPath: string; readonly config: Tsconfig }[] {
  const config = readTsconfig(configPath);
  const parts = (config.projectReferences ?? [])
    .map((reference) => ts.resolveProjectReferencePath(reference))
    .filter((part) => part !== configPath && path.dirname(part) === path.dirname(configPath));
  return [{ configPath, config }, ...parts.map((part) => ({ configPath: part, config: readTsconfig(part) }))];
}

/** The project's options, changed so that one file comes out as a module with its source map and nothing else. */
export function optionsForTools(options: ts.CompilerOptions, dialect: Dialect): ts.CompilerOptions {
  const { ModuleKind, ModuleResolutionKind } = ts;
  const module = moduleKindOf(options);
  const isNode = module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
  const overrides = {
    module: ModuleKind.Preserve,
    moduleResolution: isNode ? ModuleResolutionKind.Bundler : options.moduleResolution,
    // Not an option of the compiler's: `emittingAs` reads it.
    projectModule: module,
    ...optionsOfDialect(dialect, options),
    sourceMap: true,
    inlineSources: true,
    suppressOutputPathCheck: true,
  };
  const unwanted =
    /^(noEmit|noEmitOnError|emitDeclarationOnly|composite|incremental|declaration.*|isolatedDeclarations|out(File|Dir)|inlineSourceMap|(source|map)Root|removeComments|emitBOM|rewriteRelativeImportExtensions)$/;
  const kept = Object.fromEntries(Object.entries(options).filter(([name]) => !unwanted.test(name)));
  return Object.defineProperty({ ...kept, ...overrides }, "configFile", { value: configFileOf(options) });
}
