import { createRequire } from "node:module";
import path from "node:path";
import { pluginEntry } from "../../analysis/annotations/config.js";
import { asList, asObject, type Json, readJson } from "../config/json.js";
import { CliError } from "../exit.js";
import { foldersOf } from "./installed.js";
import { isFile, type Workspace } from "./workspace.js";

/* Reads tsconfig files without the compiler, which `init` cannot count on. */

export interface Setting {
  readonly value: unknown;
  /** The tsconfig that gives it. */
  readonly file: string;
}

/** The file that `-p` or a reference names. */
export function tsconfigAt(fileOrFolder: string): string {
  return isFile(fileOrFolder) ? fileOrFolder : path.join(fileOrFolder, "tsconfig.json");
}

function resolveBase(specifier: string, from: string): string | undefined {
  const folder = path.dirname(from);
  const spellings = (file: string): string[] => [file, `${file}.json`, path.join(file, "tsconfig.json")];
  if (/^\.\.?[/\\]/.test(specifier) || path.isAbsolute(specifier)) {
    return spellings(path.resolve(folder, specifier)).find(isFile);
  }
  try {
    const exported = createRequire(from).resolve(specifier);
    if (exported.endsWith(".json")) return exported;
  } catch {
    // Node does not resolve a folder to its tsconfig.json, though the compiler does. Search for it below.
  }
  return foldersOf(specifier, folder).flatMap(spellings).find(isFile);
}

/** The file and all that it extends, the one that wins first. */
export function chainOf(workspace: Workspace, file: string, extenders: readonly string[] = []): string[] {
  if (extenders.includes(file)) throw new CliError(`${workspace.nameOf(file)} extends itself.`);
  const bases = [readJson(workspace, file).extends].flat().filter((one) => typeof one === "string");
  const inherited = bases.reverse().flatMap((specifier) => {
    const base = resolveBase(specifier, file);
    if (base) return chainOf(workspace, base, [...extenders, file]);
    throw new CliError(
      `${workspace.nameOf(file)} extends ${specifier}, which was not found. Correct it, or install the project's packages.`,
    );
  });
  return [file, ...inherited];
}

/** The value that holds at a path such as `compilerOptions`, `plugins`. Lists are inherited whole, never merged. */
export function settingOf(workspace: Workspace, tsconfig: string, ...keys: readonly string[]): Setting | undefined {
  return chainOf(workspace, tsconfig)
    .map((file) => ({
      file,
      value: keys.reduce<unknown>((owner, key) => asObject(owner)[key], readJson(workspace, file)),
    }))
    .find(({ value }) => value !== undefined);
}

/** Our plugin entry, if one is in force, and the tsconfig that gives it. */
export function entryOf(workspace: Workspace, tsconfig: string): { entry: Json; file: string } | undefined {
  const plugins = settingOf(workspace, tsconfig, "compilerOptions", "plugins");
  const entry = pluginEntry({ plugins: plugins?.value as never });
  return plugins && entry && { entry, file: plugins.file };
}

/** The patterns of the files that it compiles. Undefined means all in its folder. */
export function inputsOf(workspace: Workspace, tsconfig: string): string[] | undefined {
  const lists = ["files", "include"].map((key) => pathsOf(workspace, tsconfig, key));
  return lists.some(Boolean) ? lists.flatMap((list) => list ?? []) : undefined;
}

/** A setting that holds one path or several, with each path as messages show it. */
export function pathsOf(workspace: Workspace, tsconfig: string, ...keys: readonly string[]): string[] | undefined {
  const setting = settingOf(workspace, tsconfig, ...keys);
  if (!setting) return undefined;
  return [setting.value]
    .flat()
    .filter((one) => typeof one === "string")
    .map((one) => one.replace("${configDir}", () => path.dirname(tsconfig)))
    .map((one) => workspace.nameOf(path.resolve(path.dirname(setting.file), one)));
}

/** The tsconfig and those that it references, except any that compile only files such as vite.config.ts. */
export function projectsOf(workspace: Workspace, tsconfig: string): string[] {
  const files = new Set([tsconfig]);
  for (const file of files) {
    for (const reference of asList(readJson(workspace, file).references)) {
      const target = tsconfigAt(path.resolve(path.dirname(file), String(asObject(reference).path)));
      if (!isFile(target)) {
        throw new CliError(`${workspace.nameOf(file)} references ${workspace.nameOf(target)}, which was not found.`);
      }
      files.add(target);
    }
  }
  const isToolConfig = (pattern: string): boolean => /^[^/]+\.config\.[^/]+$/.test(pattern);
  return [...files].filter((file) => !inputsOf(workspace, file)?.every(isToolConfig));
}
