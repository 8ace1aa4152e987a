import { isBuiltin } from "node:module";
import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { LIBRARIES } from "../../src/analysis/libraries/index.js";
import { CALL_SINKS, PROPERTY_SINKS } from "../../src/sinks/table.js";

/** Styles, images, components of other languages and a bundler's own modules, which no compiler resolves. */
const NO_CODE =
  /\.(s?css|sass|less|svg|png|jpe?g|gif|webp|avif|ico|woff2?|json|ya?ml|mdx?|html|txt|wasm|vue|svelte|astro|graphql|gql)$|[?!:]/;
const KNOWN = [/^express$/, ...[...CALL_SINKS, ...PROPERTY_SINKS, ...LIBRARIES].map(({ packages }) => packages)];

/** The imports whose types cannot be found. Their values are `any`, so no rule can see a sink or an entity in them. */
export function unresolvedImports({ checker, program }: Analysis, file: ts.SourceFile): ts.StringLiteral[] {
  return file.statements
    .flatMap((statement) =>
      ts.isImportDeclaration(statement) && statement.importClause ? statement.moduleSpecifier : [],
    )
    .filter(ts.isStringLiteral)
    .filter((specifier) => {
      const name = specifier.text;
      if (checker.getSymbolAtLocation(specifier) || NO_CODE.test(name) || isBuiltin(name)) return false;
      // Many packages have no types, which matters only for those that the rules know.
      const { resolvedModule } = ts.resolveModuleName(name, file.fileName, program.getCompilerOptions(), ts.sys);
      return !resolvedModule || KNOWN.some((packages) => packages.test(name));
    });
}
