import { createRequire } from "node:module";
import type ts from "typescript";
import type * as Compiler from "./compiler.js";
import { buildError, isTooOld, unsupportedTypeScript } from "./supported.js";
import { chooseCompiler } from "./typescript/choice.js";
import { compilerOf, findCompiler } from "./typescript/find.js";

let loaded: typeof Compiler | undefined;

/**
 * Loads the part of the package that imports TypeScript. A process has one copy of it, so the first call chooses the
 * compiler: the one that made the given program, or the one installed for the given folder.
 */
export function compiler(project?: string | ts.Program): typeof Compiler {
  if (loaded) return loaded;
  const found = typeof project === "object" ? (compilerOf(project) ?? findCompiler()) : findCompiler(project);
  // Our own TypeScript replaces only a newer one. In place of an older one, it would change the defaults of options.
  const problem = found.installed && isTooOld(found.installed) && unsupportedTypeScript(found.installed);
  if (problem) throw buildError(problem);
  chooseCompiler(found);
  return (loaded = createRequire(import.meta.url)("./compiler.cjs") as typeof Compiler);
}
