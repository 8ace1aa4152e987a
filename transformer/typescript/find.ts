import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type ts from "typescript";
import { isSupported } from "../supported.js";

/** The version of the copy in this package. package.json pins the same one. */
export const OWN_VERSION = "6.0.3";

export interface FoundCompiler {
  /** The version that we run. */
  readonly version: string;
  /** Its typescript.js, unless it is the copy in this package. */
  readonly file: string | undefined;
  /** The version that the project has, which may be one that we cannot run. */
  readonly installed: string | undefined;
}

/** The compiler for a project: its own if we support that, or else ours. Nothing is loaded. */
export function findCompiler(directory = process.cwd()): FoundCompiler {
  // A peer dependency would do this, but package managers keep peers in production installs.
  return compilerIn(packageFrom(path.resolve(directory, "package.json")) ?? packageFrom(import.meta.url));
}

/** The compiler that made a program, found by the folder of its lib.*.d.ts files. */
export function compilerOf(program: ts.Program): FoundCompiler | undefined {
  const library = program
    .getSourceFiles()
    .find(
      (file) =>
        program.isSourceFileDefaultLibrary(file) && existsSync(path.join(path.dirname(file.fileName), "typescript.js")),
    );
  const packageJson = library && path.resolve(library.fileName, "../../package.json");
  return packageJson && existsSync(packageJson) ? compilerIn(packageJson) : undefined;
}

function packageFrom(file: string): string | undefined {
  try {
    return createRequire(file).resolve("typescript/package.json");
  } catch {
    return undefined;
  }
}

function compilerIn(packageJson: string | undefined): FoundCompiler {
  if (packageJson === undefined) return { version: OWN_VERSION, file: undefined, installed: undefined };
  const { version } = JSON.parse(readFileSync(packageJson, "utf8")) as { version: string };
  return isSupported(version)
    ? { version, file: path.resolve(packageJson, "../lib/typescript.js"), installed: version }
    : { version: OWN_VERSION, file: undefined, installed: version };
}
