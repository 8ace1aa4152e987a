import { createRequire } from "node:module";
import { unsupportedTypeScript } from "../../../transformer/supported.js";
import { CliError } from "../exit.js";

export function isSupported(version: string): boolean {
  return !unsupportedTypeScript(version);
}

/** The version of the compiler that this package's own imports get, which is told without loading it. */
export function compilerVersion(): string | undefined {
  try {
    return (createRequire(import.meta.url)("typescript/package.json") as { version: string }).version;
  } catch {
    return undefined;
  }
}

export function compilerProblem(version: string | undefined): string | undefined {
  if (version === undefined) return "TypeScript is not installed. Run `npm install -D typescript@6.0`.";
  return unsupportedTypeScript(version)?.text;
}

/** Call it before importing any module that imports the compiler. */
export function requireCompiler(): void {
  const problem = compilerProblem(compilerVersion());
  if (problem) throw new CliError(problem);
}
