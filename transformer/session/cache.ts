import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setupErrors } from "../../src/diagnostics/setup.js";
import { buildError } from "../supported.js";

const KEPT_FOR = 7 * 24 * 60 * 60 * 1000;

/** A folder from which `cyclesafe/internal` resolves as it does from the project. */
export function cacheDirectoryFor(project: string): string {
  let home = project;
  while (!existsSync(path.join(home, "node_modules/cyclesafe")) && home !== path.dirname(home))
    home = path.dirname(home);
  return path.join(home === path.dirname(home) ? project : home, "node_modules/.cache/cyclesafe");
}

/**
 * Writes a file unless it exists; its name has to be a hash of its content. Also removes cache files over a week old.
 */
export function ensureFile(fileName: string, text: () => string): void {
  if (existsSync(fileName)) return;
  replaceFile(fileName, text());
  const directory = path.dirname(fileName);
  for (const old of readdirSync(directory).map((name) => path.join(directory, name))) {
    const age = Date.now() - (statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    if (age > KEPT_FOR) rmSync(old, { force: true });
  }
}

/** Writes a file so that no reader sees half of it. */
export function replaceFile(fileName: string, text: string): void {
  const draft = `${fileName}.${randomUUID()}`;
  try {
    mkdirSync(path.dirname(fileName), { recursive: true });
    writeFileSync(draft, text);
    renameSync(draft, fileName);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw buildError(setupErrors.unwritableCache(path.dirname(fileName), (error as Error).message));
  }
}
