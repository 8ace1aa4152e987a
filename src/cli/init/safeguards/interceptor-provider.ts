import { ConfigFile } from "../../config/config-file.js";
import { Source } from "../../config/layout.js";
import { addNamedImport, nameForImport } from "../../config/named-imports.js";
import { nameOf, Script } from "../../config/script.js";
import { CannotEdit, type Syntax } from "../../config/syntax.js";
import { importedFile } from "../../project/source-files.js";
import type { Workspace } from "../../project/workspace.js";
import { NEST } from "../names.js";
import { OURS } from "./interceptor-swap.js";

const CORE = "@nestjs/core";
const TOKEN = "APP_INTERCEPTOR";

/**
 * Adds our interceptor to the root module, where the app's tests get it too. It goes first among the providers, so it
 * sees each result last, and the app's own interceptors see what they saw before.
 */
export function provideInterceptor(workspace: Workspace, entry: string): void {
  const { file, name } = rootModuleOf(workspace, entry);
  const source = new ConfigFile(workspace, file, (script) => metadataOf(script, name));
  if (source.roots().length !== 1) throw new CannotEdit(`${file} does not declare ${name} with @Module()`);
  const script = new Script(source.text);
  const token = nameForImport(script, CORE, TOKEN);
  const ours = nameForImport(script, NEST, OURS);
  source.add([0, "providers"], { provide: new Source(token), useClass: new Source(ours) }, "first");
  addNamedImport(source, CORE, TOKEN, token);
  addNamedImport(source, NEST, OURS, ours);
  source.save();
}

function rootModuleOf(workspace: Workspace, entry: string): { file: string; name: string } {
  const script = new Script(workspace.read(entry) ?? "");
  const [root] = script
    .calls(/^create(Microservice)?$/)
    .filter(({ callee }) => callee.type === "MemberExpression" && nameOf(callee.object) === "NestFactory")
    .flatMap((call) => call.arguments.slice(0, 1));
  if (root?.type !== "Identifier") throw new CannotEdit(`${entry} does not give NestFactory a module by its name`);
  for (const node of script.program.body) {
    if (node.type !== "ImportDeclaration") continue;
    const specifier = node.specifiers.find(({ local }) => local.name === root.name);
    if (!specifier) continue;
    const file = importedFile(workspace, entry, node.source.value);
    if (!file) throw new CannotEdit(`it did not find ${node.source.value}`);
    return { file, name: (specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : undefined) ?? root.name };
  }
  return { file: entry, name: root.name };
}

/** The argument of the class's `@Module()`. */
function metadataOf(script: Script, name: string): Syntax[] {
  return script.nodes
    .flatMap((node) => (node.type === "ClassDeclaration" && node.id?.name === name ? (node.decorators ?? []) : []))
    .flatMap(({ expression }) =>
      expression.type === "CallExpression" && nameOf(expression.callee) === "Module" ? expression.arguments : [],
    )
    .map((argument) => script.syntaxOf(argument));
}
