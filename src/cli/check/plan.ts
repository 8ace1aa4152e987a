import { existsSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { remember } from "../../shared/memo.js";
import { isTypeScript, typeScriptFilesIn } from "../../programs/files.js";
import { Owners } from "../../programs/owners.js";
import type { LoadedProject } from "../../programs/tsconfig.js";
import { CliError } from "../exit.js";
import { loadWithReferences } from "../project/programs.js";

/** The files that one program is made for. */
export interface Batch {
  readonly project: LoadedProject;
  readonly files: readonly string[];
}

export interface Plan {
  readonly batches: readonly Batch[];
  /** Files that no tsconfig lists. Each is checked with the first program that imports it, if any does. */
  readonly unlisted: readonly string[];
}

/** Finds the files under the paths, and the project of each. `tsconfig` is what `--project` named. */
export function planFor(paths: readonly string[], tsconfig: string | undefined): Plan {
  const owners = new Owners();
  const named = tsconfig === undefined ? undefined : loadWithReferences(tsconfig);
  const ownerOf = (file: string): LoadedProject | undefined =>
    named ? owners.ownerAmong(named, file) : owners.ownerOf(file);
  const groups = paths.length > 0 ? paths.map(filesAt) : [filesOf(named, tsconfig)];

  const batches = new Map<LoadedProject, Set<string>>();
  const filesFor = (project: LoadedProject): Set<string> => remember(batches, project, () => new Set());
  const unlisted = new Set<string>();
  for (const files of groups) {
    // Files that the tsconfig excludes are skipped, unless the user named a path that holds no others.
    const isAskedFor = !named && !files.some(ownerOf);
    for (const file of files) {
      const owner = ownerOf(file);
      const nearest = owner ?? (named ? named[0] : owners.nearestTo(file));
      if (owner) filesFor(owner).add(file);
      else if (isAskedFor || !nearest) filesFor(owners.fallbackFor(file)).add(file);
      else {
        unlisted.add(file);
        filesFor(nearest);
      }
    }
  }
  return { batches: [...batches].map(([project, files]) => ({ project, files: [...files] })), unlisted: [...unlisted] };
}

function filesAt(name: string): string[] {
  if (!existsSync(name)) throw new CliError(`There is no file or folder ${name}.`);
  const real = realpathSync(name);
  return statSync(real).isDirectory() ? typeScriptFilesIn(real) : [real].filter(isTypeScript);
}

function filesOf(named: readonly LoadedProject[] | undefined, tsconfig = "tsconfig.json"): string[] {
  const listed = named?.flatMap(({ config }) =>
    config.fileNames.filter(isTypeScript).map((file) => path.resolve(file)),
  );
  return [...(listed ?? []), ...typeScriptFilesIn(path.resolve(tsconfig, ".."))];
}
