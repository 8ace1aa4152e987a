import { createRequire } from "node:module";
import type { Rule } from "eslint";
import type ts from "typescript";
import { memoize, remember } from "../src/shared/memo.js";
import { chooseCompiler } from "../transformer/typescript/choice.js";
import { compilerOf, findCompiler, type FoundCompiler } from "../transformer/typescript/find.js";
import type rules from "./index.js";

/*
 * The entry for `require`. A linter loads the rules before it makes a program, so they start with the project's
 * TypeScript. If the parser turns out to use another version, in which `SyntaxKind` has other numbers, the rules are
 * loaded a second time with that one.
 */

const load = createRequire(import.meta.url);
const byCompiler = new Map<string | undefined, typeof rules>();

function pluginOn(compiler: FoundCompiler): typeof rules {
  return remember(byCompiler, compiler.file, () => {
    chooseCompiler(compiler);
    Reflect.deleteProperty(load.cache, load.resolve("./rules.cjs"));
    return load("./rules.cjs") as typeof rules;
  });
}

const plugin: typeof rules = pluginOn(findCompiler());

const pluginOfProgram = memoize((program: ts.Program): typeof rules => {
  const compiler = compilerOf(program);
  return compiler ? pluginOn(compiler) : plugin;
});

function pluginFor(context: Rule.RuleContext): typeof rules {
  const { program } = (context.sourceCode.parserServices ?? {}) as { program?: ts.Program | null };
  return program ? pluginOfProgram(program) : plugin;
}

for (const [name, rule] of Object.entries(plugin.rules as Record<string, Rule.RuleModule>)) {
  const first = { ...rule };
  rule.create = (context) => {
    const right = pluginFor(context).rules[name] as Rule.RuleModule;
    return (right === rule ? first : right).create(context);
  };
}

export default plugin;
