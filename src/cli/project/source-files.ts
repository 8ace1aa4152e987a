import path from "node:path";
import { entriesOf } from "../../programs/files.js";
import { importsOf } from "../config/imports.js";
import { Script } from "../config/script.js";
import { CannotEdit } from "../config/syntax.js";
import { isFile, type Workspace } from "./workspace.js";

/* Finds source files without the compiler, which `init` cannot count on. Each is named as messages show it. */

const SOURCE = /(?<!\.d)\.[cm]?tsx?$/;
const TEST = /\.(spec|test|e2e-spec)\.\w+$|(^|\/)(tests?|__tests__|e2e)\//;

export function isTest(file: string): boolean {
  return TEST.test(file);
}

export function sourceFilesOf(workspace: Workspace): string[] {
  return filesMatching(workspace, SOURCE);
}

/** The package's files with such a name. Hidden folders, links and the packages inside it are left out. */
export function filesMatching(workspace: Workspace, name: RegExp, folder = workspace.root): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (!entry.isDirectory()) return entry.isFile() && name.test(entry.name) ? workspace.nameOf(file) : [];
    const isForeign = /^(\.|node_modules$)/.test(entry.name) || isFile(path.join(file, "package.json"));
    return isForeign ? [] : filesMatching(workspace, name, file);
  });
}

/** The source file that a path stands for, as `src/a.js`, `src/a` and `src` can. */
export function sourceAt(workspace: Workspace, name: string): string | undefined {
  const stem = name.replace(/\.[cm]?[jt]sx?$/, "");
  const found = [stem, path.join(name, "index")]
    .flatMap((one) => ["ts", "mts", "cts", "tsx"].map((extension) => `${one}.${extension}`))
    .find((file) => workspace.owns(file) && isFile(workspace.resolve(file)));
  return found && workspace.nameOf(found);
}

/** The source file that an import names, if it does so by a path. */
export function importedFile(workspace: Workspace, from: string, specifier: string): string | undefined {
  return sourceAt(workspace, specifier.startsWith(".") ? path.join(path.dirname(from), specifier) : specifier);
}

/** Undefined for a file that does not parse. */
export function scriptAt(workspace: Workspace, file: string): Script | undefined {
  try {
    return new Script(workspace.read(file) ?? "");
  } catch (error) {
    if (error instanceof CannotEdit) return undefined;
    throw error;
  }
}

/** The file and all that it imports by a path, directly or not. */
export function* loadedBy(workspace: Workspace, file: string): Generator<string> {
  const files = new Set([file]);
  for (const one of files) {
    yield one;
    const script = scriptAt(workspace, one);
    for (const specifier of script ? importsOf(script) : []) files.add(importedFile(workspace, one, specifier) ?? one);
  }
}
