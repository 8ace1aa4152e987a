import { createRequire } from "node:module";
import type { Message } from "../src/model/problem.js";
import type * as Compiler from "./compiler.js";
import { buildError, unsupportedTypeScript } from "./supported.js";

const load = createRequire(import.meta.url);

export function compilerProblem(): Message | undefined {
  return unsupportedTypeScript((load("typescript/package.json") as { version: string }).version);
}

/**
 * The part of the package that imports TypeScript, which an unsupported version would crash as it loads.
 * There is one copy of it, whether a tool imports or requires us.
 */
export function compiler(): typeof Compiler {
  const problem = compilerProblem();
  if (problem) throw buildError(problem);
  return load("./compiler.cjs") as typeof Compiler;
}
