import type { Node } from "@babel/types";
import type { ConfigFile } from "./config-file.js";
import { render } from "./layout.js";
import { descendants, nameOf, Script, spanOf } from "./script.js";

/** What `require("x")` or `require("x").default` loads. */
function requiredBy(node: Node | null | undefined): string | undefined {
  if (node?.type === "MemberExpression") return requiredBy(node.object);
  const [source] = node?.type === "CallExpression" && nameOf(node.callee) === "require" ? node.arguments : [];
  return source?.type === "StringLiteral" ? source.value : undefined;
}

/** The modules that a script imports or requires. */
export function importsOf({ nodes }: Script): string[] {
  return nodes.flatMap((node) => (node.type === "ImportDeclaration" ? node.source.value : (requiredBy(node) ?? [])));
}

/** The name that a script has for a module's default export. */
function localName({ nodes }: Script, source: string): string | undefined {
  for (const node of nodes) {
    if (node.type === "VariableDeclarator" && requiredBy(node.init) === source) return nameOf(node.id);
    if (node.type !== "ImportDeclaration" || node.source.value !== source) continue;
    return node.specifiers.find(({ type }) => type === "ImportDefaultSpecifier")?.local.name;
  }
  return undefined;
}

/** Whether the script loads the module and does something with it. */
export function usesModule(script: Script, source: string): boolean {
  const name = localName(script, source);
  if (name === undefined) return script.mentions(source);
  return script.nodes.filter((node) => node.type === "Identifier" && node.name === name).length > 1;
}

/** The name that the script has for a module's default export, or else a free one. */
export function importName(script: Script, source: string, wanted: string): string {
  let name = wanted;
  const isTaken = (node: Node): boolean => node.type === "Identifier" && node.name === name;
  while (script.nodes.some(isTaken)) name += "Plugin";
  return localName(script, source) ?? name;
}

/** Imports a default export as the file imports others. Do it last, so that messages give the user's line numbers. */
export function addImport(config: ConfigFile, source: string, name: string): void {
  const { text, style } = config;
  const script = new Script(text);
  if (localName(script, source) === name) return;

  const { body, sourceType } = script.program;
  const isEsm = sourceType === "module" || /\.m[jt]s$/.test(config.file);
  const isImport = (statement: Node): boolean =>
    statement.type === "ImportDeclaration" ||
    (!isEsm && statement.type === "VariableDeclaration" && [...descendants(statement)].some(requiredBy));
  const last = body[body.findIndex((statement) => !isImport(statement)) - 1];
  const model = last ?? body[0];
  const semicolon = model && text[spanOf(model).end - 1] !== ";" ? "" : ";";
  const specifier = render(undefined, source, style);
  const line = (isEsm ? `import ${name} from ${specifier}` : `const ${name} = require(${specifier})`) + semicolon;

  if (last) {
    const { end } = spanOf(last);
    const at = end + (/^[ \t]*\/\/[^\r\n]*/.exec(text.slice(end))?.[0].length ?? 0);
    config.text = text.slice(0, at) + style.newline + line + text.slice(at);
  } else {
    // Below `// @ts-check` and directives, but above a JSDoc comment, which belongs to the first statement.
    const head = text.slice(0, model ? spanOf(model).start : 0);
    const at = /\/\*\*(?:(?!\*\/)[^])*\*\/[ \t]*\r?\n?$/.exec(head)?.index ?? head.length;
    config.text = text.slice(0, at) + line + style.newline.repeat(2) + text.slice(at);
  }
}
