import path from "node:path";
import { CliError } from "../../exit.js";
import { filesMatching } from "../../project/source-files.js";
import { inputsOf, pathsOf, projectsOf } from "../../project/tsconfig.js";
import type { Workspace } from "../../project/workspace.js";
import type { Setup } from "../setup.js";

/* Translates tsconfig's `include` and `exclude` into ESLint's patterns. The typed parser refuses any other file. */

export type Scope = Readonly<{ files: string[]; ignores?: string[] }>;

const SOURCES = "*.{ts,tsx,mts,cts}";
const HIDDEN = /(^|\/)\.[^./]/;

/** One scope for all projects that leave out the same files. A folder with its own tsconfig.json is a project too. */
export function compiledScopes({ workspace, tsconfig }: Setup): Scope[] {
  const nested = path.basename(tsconfig) === "tsconfig.json" ? filesMatching(workspace, /^tsconfig\.json$/) : [];
  const own = scopesOf(workspace, tsconfig);
  const others = nested.flatMap((name) => {
    try {
      return scopesOf(workspace, workspace.resolve(name));
    } catch (error) {
      // A broken tsconfig in a subfolder, such as a template's or a fixture's, is skipped.
      if (error instanceof CliError) return [];
      throw error;
    }
  });
  const merged = new Map<string, Scope>();
  for (const { files, ignores = [] } of [...own, ...others].filter((scope) => scope.files.length > 0)) {
    const all = new Set([...(merged.get(ignores.join())?.files ?? []), ...files]);
    merged.set(ignores.join(), { files: [...all], ...(ignores.length > 0 && { ignores }) });
  }
  return merged.size > 0 ? [...merged.values()] : [{ files: [`**/${SOURCES}`] }];
}

/** Where the compiler writes, as patterns. */
export function outputFolders(setup: Setup): string[] {
  return [...new Set(setup.projects().flatMap((one) => outputOf(setup.workspace, one)))].map((one) => `${one}/**`);
}

function outputOf(workspace: Workspace, tsconfig: string): string[] {
  return ["outDir", "declarationDir"]
    .flatMap((option) => pathsOf(workspace, tsconfig, "compilerOptions", option) ?? [])
    .filter((folder) => folder !== "" && workspace.owns(folder));
}

function scopesOf(workspace: Workspace, tsconfig: string): Scope[] {
  return projectsOf(workspace, tsconfig)
    .filter((one) => workspace.owns(one))
    .map((one) => {
      const inputs = inputsOf(workspace, one) ?? [workspace.nameOf(path.dirname(one))];
      // What a hidden folder holds is generated, as in .next/types.
      const files = inputs.filter((input) => workspace.owns(input) && !HIDDEN.test(input)).flatMap(sourcePattern);
      const ignores = [...(pathsOf(workspace, one, "exclude") ?? []), ...outputOf(workspace, one)]
        .filter((excluded) => !/(^|\/)node_modules/.test(excluded))
        .filter((excluded) => files.some((pattern) => mayOverlap(pattern, excluded)))
        .map((excluded) => (/\w\.[cm]?[jt]sx?$|\*(\.\w+)?$/.test(excluded) ? excluded : `${excluded}/**`));
      // The compiler's `**` skips hidden folders, and ESLint's does not.
      const hidden = files.some((pattern) => pattern.startsWith("**")) ? ["**/.*", "**/.*/**"] : [];
      return { files, ignores: [...new Set([...ignores, ...hidden])] };
    });
}

function sourcePattern(input: string): string[] {
  if (/\.\w+$/.test(input)) return /(?<!\.d)\.[cm]?tsx?$/.test(input) ? [input] : [];
  if (/(^|\/)\*$/.test(input)) return [input.slice(0, -1) + SOURCES];
  return [path.posix.join(input.replace(/\*\*$/, ""), "**", SOURCES)];
}

function mayOverlap(a: string, b: string): boolean {
  const [first = "", second = ""] = [a, b].map((pattern) => pattern.replace(/[*?].*/, ""));
  return first.startsWith(second) || second.startsWith(first);
}
