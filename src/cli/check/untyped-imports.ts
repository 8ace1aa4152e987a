import { existsSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import ts from "typescript";
import { upwards } from "../project/workspace.js";

/** Styles, images, components and the like, which a bundler loads. */
const ASSET = /\?|\.(s?css|sass|less|styl|svg|png|jpe?g|gif|webp|avif|ico|json|mdx?|html|ya?ml|vue|svelte|astro)$/;

/** The imports that give the file `any`. The rules cannot see a value or a sink that comes from one. */
export function untypedImports(program: ts.Program, file: ts.SourceFile): string[] {
  return file.statements.flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) || !statement.importClause) return [];
    const { moduleSpecifier: specifier } = statement;
    if (!ts.isStringLiteral(specifier) || ASSET.test(specifier.text)) return [];
    return program.getTypeChecker().getSymbolAtLocation(specifier) ? [] : specifier.text;
  });
}

/** The advice if no packages are installed at all. Every import would then be `any`, and any code would pass. */
export function missingInstall(file: string, untyped: readonly string[]): string | undefined {
  const isPackage = (name: string): boolean => /^@?\w[^:]*$/.test(name) && !isBuiltin(name);
  if (!untyped.some(isPackage) || process.versions.pnp) return undefined;
  const has = (name: string): boolean =>
    [...upwards(path.dirname(file))].some((folder) => existsSync(path.join(folder, name)));
  if (has(".pnp.cjs")) return "Under Plug'n'Play only Yarn finds the packages. Run `yarn cyclesafe check`.";
  return has("node_modules") ? undefined : "Install the project's packages first: the rules need their types.";
}
