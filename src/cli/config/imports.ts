import type { Node } from "@babel/types";
import type { ConfigFile } from "./config-file.js";
import { render } from "./layout.js";
import { descendants, nameOf, Script, spanOf } from "./script.js";

const TRAILING_COMMENT = /^(?:[ \t]*(?:\/\/[^\r\n]*|\/\*.*?\*\/))*/;
const LEADING_COMMENT =
  /(?:\/\*\*(?:(?!\*\/)[^])*\*\/|\/\/ *(?:@ts-ignore|@ts-expect-error|eslint-disable-next-line).*)[ \t]*\r?\n?$/;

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
  return script.identifiers(name).length > 1;
}

/** The name that the script has for a module's default export, or else a free one. */
export function importName(script: Script, source: string, wanted: string): string {
  let name = wanted;
  while (script.identifiers(name).length > 0) name += "Plugin";
  return localName(script, source) ?? name;
}

/** Imports a default export as the file imports others. Do it last, so that messages give the user's line numbers. */
export function addImport(config: ConfigFile, source: string, name: string): void {
  const script = new Script(config.text);
  if (localName(script, source) === name) return;
  const isEsm = script.program.sourceType === "module" || /\.m[jt]s$/.test(config.file);
  const specifier = render(undefined, source, config.style);
  const statement = isEsm ? `import ${name} from ${specifier}` : `const ${name} = require(${specifier})`;
  addBelowImports(config, statement, { requires: !isEsm });
}

/** Adds a statement below the imports that open the file. With `requires`, `const a = require("a")` is one of them. */
export function addBelowImports(config: ConfigFile, statement: string, { requires = false, apart = false } = {}): void {
  const { text, style } = config;
  const { body } = new Script(text).program;
  const isImport = (one: Node): boolean =>
    one.type === "ImportDeclaration" ||
    one.type === "TSImportEqualsDeclaration" ||
    (requires && one.type === "VariableDeclaration" && [...descendants(one)].some(requiredBy));
  const firstOther = body.findIndex((one) => !isImport(one));
  const last = body[(firstOther < 0 ? body.length : firstOther) - 1];
  const model = last ?? body.find(({ type }) => !/^(Function|Class|If|Try|TS)/.test(type));
  const line = statement + (model && text[spanOf(model).end - 1] !== ";" ? "" : ";");

  if (last) {
    const { end } = spanOf(last);
    const at = end + (TRAILING_COMMENT.exec(text.slice(end))?.[0].length ?? 0);
    // Code that follows on the same line would run into a statement without a semicolon.
    const tail = /^[ \t]*\S/.test(text.slice(at)) ? style.newline : "";
    config.text = text.slice(0, at) + style.newline.repeat(apart ? 2 : 1) + line + tail + text.slice(at);
  } else {
    // Below `// @ts-check` and directives, but above a comment that belongs to the first statement.
    const head = text.slice(0, body[0] ? spanOf(body[0]).start : text.length);
    const at = LEADING_COMMENT.exec(head)?.index ?? head.length;
    config.text = text.slice(0, at) + line + style.newline.repeat(2) + text.slice(at);
  }
}
