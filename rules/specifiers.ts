import path from "node:path";
import type { JSONSchema } from "@typescript-eslint/utils";
import ts from "typescript";
import type { Analysis } from "../src/analysis/analysis.js";
import { isInstalled, packageNameOf } from "../src/analysis/compiler/packages.js";

/** typescript-eslint's `TypeOrValueSpecifier`. Its own matcher needs ESTree nodes, which other files do not have. */
export type Specifier =
  | string
  | { readonly from: "file"; readonly name: string | readonly string[]; readonly path?: string }
  | { readonly from: "lib"; readonly name: string | readonly string[] }
  | { readonly from: "package"; readonly name: string | readonly string[]; readonly package: string };

const TEXT: JSONSchema.JSONSchema4 = { type: "string" };

const origin = (from: string, more: Record<string, JSONSchema.JSONSchema4>, required: string[] = []) =>
  ({
    type: "object",
    additionalProperties: false,
    properties: {
      from: { type: "string", enum: [from] },
      name: { oneOf: [TEXT, { type: "array", items: TEXT, minItems: 1, uniqueItems: true }] },
      ...more,
    },
    required: ["from", "name", ...required],
  }) satisfies JSONSchema.JSONSchema4;

export function specifiersSchema(description: string): JSONSchema.JSONSchema4 {
  const origins = [
    origin("file", { path: TEXT }),
    origin("lib", {}),
    origin("package", { package: TEXT }, ["package"]),
  ];
  return { type: "array", description, items: { oneOf: [TEXT, ...origins] } };
}

export function matchesSome(
  analysis: Analysis,
  symbol: ts.Symbol | undefined,
  specifiers: readonly Specifier[],
): boolean {
  if (!symbol) return false;
  const declarations = symbol.declarations ?? [];
  // A default export is known by the name that it is declared with.
  const names = [symbol.name, ...declarations.flatMap((one) => ts.getNameOfDeclaration(one)?.getText() ?? [])];
  return specifiers.some((specifier) =>
    typeof specifier === "string"
      ? hasName(names, [specifier])
      : hasName(names, [specifier.name].flat()) && declarations.some((one) => isFrom(analysis, one, specifier)),
  );
}

function hasName(names: readonly string[], patterns: readonly string[]): boolean {
  return patterns.some((pattern) => {
    const [, source, flags] = /^\/(.+)\/([a-z]*)$/.exec(pattern) ?? [];
    return names.some((name) => (source ? new RegExp(source, flags).test(name) : name === pattern));
  });
}

function isFrom({ program, config }: Analysis, declaration: ts.Node, specifier: Exclude<Specifier, string>): boolean {
  const file = declaration.getSourceFile();
  switch (specifier.from) {
    case "lib":
      return program.isSourceFileDefaultLibrary(file);
    case "file":
      return specifier.path === undefined
        ? !isInstalled(file.fileName)
        : path.resolve(file.fileName) === path.resolve(config.directory, specifier.path);
    case "package": {
      const ambient = ts.findAncestor(
        declaration,
        (node): node is ts.ModuleDeclaration => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name),
      );
      const bare = (name: string | undefined): string | undefined => name?.replace(/^node:/, "");
      return packageNameOf(declaration) === specifier.package || bare(ambient?.name.text) === bare(specifier.package);
    }
  }
}
