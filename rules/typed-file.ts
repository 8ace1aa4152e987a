import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import { type Analysis, analysisOf } from "../src/analysis/analysis.js";
import { isTypeScript } from "../src/programs/files.js";
import { memoize, remember } from "../src/shared/memo.js";
import { compilerOf } from "../transformer/typescript/find.js";
import type { ActiveRule } from "./findings.js";
import { markIdle, ownServices } from "./without-parser/own-program.js";
import type { Services } from "./without-parser/services.js";

/** The file that is being linted, as the compiler sees it. */
export interface TypedFile {
  readonly analysis: Analysis;
  readonly file: ts.SourceFile;
  readonly sourceCode: Readonly<TSESLint.SourceCode>;
  /** Our rules that are switched on for the file. */
  readonly activeRules: readonly ActiveRule[];
  /** Under oxlint and `check`, the node has only `range` and `loc`. */
  readonly estreeOf: (node: ts.Node) => TSESTree.Node;
}

type Context = Readonly<TSESLint.RuleContext<"needsTypes", readonly unknown[]>>;

interface Run {
  readonly activeRules: ActiveRule[];
  /** Null once it is known that the file has no types. */
  services?: Services | null;
}

/** What our rules share while one file is linted. A linter creates every rule before it calls any. */
const runs = new WeakMap<object, Run>();

/** Calls `lint` with the file's types. Without them, the first of our rules says so and the others stay silent. */
export function withTypes(
  context: Context,
  lint: (typed: TypedFile) => void,
  activeRule?: ActiveRule,
): TSESLint.RuleListener {
  const { sourceCode } = context;
  const run = remember(runs, sourceCode, (): Run => ({ activeRules: [] }));
  if (activeRule) run.activeRules.push(activeRule);
  return {
    // On exit, so that ESLint's timers charge us only for the type checking that no other rule needed in this file.
    "Program:exit"(node) {
      runs.delete(sourceCode);
      if (run.services === undefined) run.services = servicesOrReport(context);
      if (!run.services) return;
      const { program, esTreeNodeToTSNodeMap, tsNodeToESTreeNodeMap } = run.services;
      const estreeOf = (one: ts.Node): TSESTree.Node =>
        tsNodeToESTreeNodeMap.has(one) ? tsNodeToESTreeNodeMap.get(one) : estreeOf(one.parent);
      const file = esTreeNodeToTSNodeMap.get(node);
      lint({ analysis: analysisOf(program), file, sourceCode, activeRules: run.activeRules, estreeOf });
      markIdle();
    },
  };
}

function servicesOrReport(context: Context): Services | null {
  const { sourceCode, filename } = context;
  const loc = { line: 1, column: 0 };
  const { program } = sourceCode.parserServices ?? {};
  if (program && !isFromUnsupportedCompiler(program)) return sourceCode.parserServices as Services;
  if (!program && !isOxlint(context)) {
    context.report({ loc, messageId: "needsTypes" });
    return null;
  }
  // oxlint runs a rule on every file, whatever its language.
  if (!isTypeScript(filename)) return null;
  const services = ownServices(filename, sourceCode.text);
  if (typeof services !== "string") return services;
  const message = `The cyclesafe rules have no types for this file. ${services}`;
  // @ts-expect-error -- linters take a plain message too, and this one belongs to no rule
  context.report({ loc, message });
  return null;
}

/** A program that was made by a TypeScript version which we do not support cannot be read. */
const isFromUnsupportedCompiler = memoize((program: ts.Program): boolean => {
  const compiler = compilerOf(program);
  return compiler !== undefined && compiler.file === undefined;
});

function isOxlint({ languageOptions }: { readonly languageOptions?: { readonly parser?: object } }): boolean {
  return (languageOptions?.parser as { name?: string } | undefined)?.name === "oxlint";
}
