import { createRequire } from "node:module";
import type { Rule } from "eslint";
import type ts from "typescript";
import { remember } from "../src/shared/memo.js";
import { chooseCompiler } from "../transformer/typescript/choice.js";
import { compilerOf, findCompiler, type FoundCompiler } from "../transformer/typescript/find.js";
import type rules from "./index.js";

/*
 * What `require` gets. A linter reads the rules before it makes a program, so they are loaded with the project's compiler.
 * The parser may turn out to have another, whose nodes are numbered differently; they are then loaded again with that.
 */

const load = createRequire(import.meta.url);
const byCompiler = new Map<string | undefined, typeof rules>();
const byProgram = new WeakMap<ts.Program, typeof rules>();

function pluginOn(compiler: FoundCompiler): typeof rules {
  return remember(byCompiler, compiler.file, () => {
    chooseCompiler(compiler);
    Reflect.deleteProperty(load.cache, load.resolve("./rules.cjs"));
    return load("./rules.cjs") as typeof rules;
  });
}

const plugin: typeof rules = pluginOn(findCompiler());

function pluginFor(context: Rule.RuleContext): typeof rules {
  const { program } = (context.sourceCode.parserServices ?? {}) as { program?: ts.Program | null };
  if (!program) return plugin;
  return remember(byProgram, program, () => {
    const compiler = compilerOf(program);
    return compiler ? pluginOn(compiler) : plugin;
  });
}

for (const [name, rule] of Object.entries(plugin.rules as Record<string, Rule.RuleModule>)) {
  const first = { ...rule };
  rule.create = (context) => {
    const right = pluginFor(context).rules[name] as Rule.RuleModule;
    return (right === rule ? first : right).create(context);
  };
}

export default plugin;
