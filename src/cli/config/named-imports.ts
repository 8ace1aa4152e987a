import type { Identifier, ImportDeclaration, ImportSpecifier, Node } from "@babel/types";
import type { ConfigFile } from "./config-file.js";
import { addBelowImports } from "./imports.js";
import { insert, render, Source } from "./layout.js";
import { nameOf, Script, spanOf } from "./script.js";

export interface NamedImport {
  readonly declaration: ImportDeclaration;
  readonly specifier: ImportSpecifier;
}

function valueImportsOf({ program }: Script, source: string): ImportDeclaration[] {
  return program.body
    .filter((node) => node.type === "ImportDeclaration")
    .filter((node) => node.source.value === source && node.importKind !== "type");
}

/** The `name` in `import { name } from "source"`, under any alias. An import of its type alone does not count. */
export function namedImport(script: Script, source: string, name: string): NamedImport | undefined {
  return valueImportsOf(script, source)
    .flatMap((declaration) =>
      declaration.specifiers
        .filter((one) => one.type === "ImportSpecifier")
        .map((specifier) => ({ declaration, specifier })),
    )
    .find(({ specifier }) => nameOf(specifier.imported) === name && specifier.importKind !== "type");
}

/** Each place outside the imports where the name stands, other than as the name of a property. */
export function referencesTo(script: Script, name: string): Identifier[] {
  const isPropertyName = (node: Node, parent: Node): boolean =>
    (("key" in parent && parent.key === node) || ("property" in parent && parent.property === node)) &&
    !("computed" in parent && parent.computed);
  return script.identifiers(name).filter((node) => {
    const parent = script.parentOf(node);
    return parent && parent.type !== "ImportSpecifier" && !isPropertyName(node, parent);
  });
}

/** The name that the script has for a module's export, or else a free one. */
export function nameForImport(script: Script, source: string, name: string): string {
  let free = name;
  for (let number = 2; script.identifiers(free).length > 0; number++) free = `${name}${number}`;
  return namedImport(script, source, name)?.specifier.local.name ?? free;
}

/** Joins an import from the same module, or starts one in the style of the others. */
export function addNamedImport(config: ConfigFile, source: string, name: string, local: string): void {
  const { text, style } = config;
  const script = new Script(text);
  if (namedImport(script, source, name)?.specifier.local.name === local) return;
  const written = local === name ? name : `${name} as ${local}`;
  const joined = valueImportsOf(script, source).find(({ specifiers }) => specifiers[0]?.type === "ImportSpecifier");
  if (joined) {
    const items = joined.specifiers.map((one) => ({ ...spanOf(one), key: undefined, value: script.syntaxOf(one) }));
    const braces = { start: text.indexOf("{", spanOf(joined).start), end: spanOf(joined.source).start };
    config.text = insert(text, { kind: "list", ...braces, items }, { value: new Source(written), first: true }, style);
    return;
  }
  const space = /^import \{\w/m.test(text) ? "" : " ";
  addBelowImports(config, `import {${space}${written}${space}} from ${render(undefined, source, style)}`);
}

/** Takes the name out with its comma, and the whole statement if it has no other. Comments stay. */
export function removeNamedImport(config: ConfigFile, source: string, name: string): void {
  const found = namedImport(new Script(config.text), source, name);
  if (!found) return;
  const { specifiers } = found.declaration;
  if (specifiers.length === 1) {
    config.text = cut(config.text, found.declaration);
    return;
  }
  const { start, end } = spanOf(found.specifier);
  const [before, after] = [config.text.slice(0, start), config.text.slice(end)];
  const comma = /^(\s*(?:\/\*[^]*?\*\/\s*)*),[ \t]*/.exec(after);
  if (comma) config.text = join(before + (comma[1]?.trim() ?? ""), after.slice(comma[0].length));
  else config.text = /,\s*$/.test(before) ? before.replace(/,\s*$/, "") + after : join(before, after);
}

function cut(text: string, node: Node): string {
  const { start, end } = spanOf(node);
  return join(text.slice(0, start), text.slice(end).replace(/^[ \t]+/, ""));
}

/** Joins what stood around something that was removed, and drops its line if that is now empty. */
function join(before: string, after: string): string {
  if (!/^\r?\n/.test(after)) return before + after;
  const trimmed = before.replace(/[ \t]+$/, "");
  return trimmed + (/(^|\n)$/.test(trimmed) ? after.replace(/^\r?\n/, "") : after);
}
