import path from "node:path";
import type { TSESTree } from "@typescript-eslint/utils";
import type { Rule } from "eslint";
import type ts from "typescript";
import plugin from "../../../rules/index.js";
import { positionIn, servicesFor } from "../../../rules/without-parser/services.js";
import { didYouMean } from "../arguments.js";
import { CliError } from "../exit.js";
import { Directives } from "./directives.js";
import type { Report } from "./report.js";

export interface ActiveRule {
  readonly ruleId: string;
  readonly rule: Rule.RuleModule;
  readonly severity: Report["severity"];
  readonly options: readonly unknown[];
}

interface Descriptor {
  readonly node?: TSESTree.Node;
  readonly loc?: TSESTree.SourceLocation | TSESTree.Position;
  readonly messageId: string;
  readonly data?: Readonly<Record<string, string | number>>;
}

const PREFIX = "cyclesafe/";
const SEVERITIES: Readonly<Record<string, Report["severity"]>> = { warn: 1, 1: 1, error: 2, 2: 2 };

/** The rules of one of the plugin's configs, but for those that `--skip` names. */
export function rulesOf(config: "recommended" | "strict", skipped: readonly string[]): ActiveRule[] {
  const names = Object.keys(plugin.rules);
  const off = skipped.map((name) => name.trim().replace(PREFIX, ""));
  const unknown = off.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new CliError(
      `There is no rule ${unknown}.${didYouMean(unknown, names) || ` There are ${names.join(", ")}.`}`,
    );
  }
  return Object.entries(plugin.rules as Record<string, Rule.RuleModule>).flatMap(([name, rule]) => {
    const [level, ...options] = ([plugin.configs[config].rules?.[PREFIX + name]] as unknown[]).flat();
    const severity = SEVERITIES[String(level)];
    return severity && !off.includes(name) ? { ruleId: PREFIX + name, rule, severity, options } : [];
  });
}

/** Runs the rules as a linter would. They read the compiler's tree, so no ESTree is made. */
export function lint(program: ts.Program, file: ts.SourceFile, rules: readonly ActiveRule[]): Report[] {
  const directives = new Directives(file);
  const filePath = path.resolve(file.fileName);
  const sourceCode = {
    text: file.text,
    parserServices: servicesFor(program, file),
    getText: (node?: TSESTree.Node) => file.text.slice(...(node?.range ?? [])),
    getLocFromIndex: (index: number) => positionIn(file, index),
  };
  const reports: Report[] = [];
  const listeners = rules
    .filter(({ ruleId }) => !directives.switchesOff(ruleId))
    .map((active) => {
      const report = (descriptor: Descriptor): void => void reports.push(reportOf(filePath, active, descriptor));
      const { ruleId: id, options } = active;
      const context = { id, options, filename: filePath, cwd: process.cwd(), settings: {}, sourceCode, report };
      return active.rule.create(context as unknown as Rule.RuleContext);
    });
  for (const listener of listeners) listener["Program:exit"]?.({ type: "Program" } as never);
  // Compile errors are reported separately, with their codes. A disable comment must not hide them: the build still
  // fails.
  return reports.filter((one) => one.messageId !== "compileError" && !directives.silences(one));
}

function reportOf(filePath: string, { ruleId, rule, severity }: ActiveRule, descriptor: Descriptor): Report {
  const { node, loc = node?.loc ?? { line: 1, column: 0 }, messageId, data = {} } = descriptor;
  const { start, end } = "start" in loc ? loc : { start: loc, end: loc };
  const message = (rule.meta?.messages?.[messageId] ?? messageId).replace(/\{\{([^{}]+)\}\}/g, (whole, key: string) =>
    String(data[key.trim()] ?? whole),
  );
  const place = { line: start.line, column: start.column + 1, endLine: end.line, endColumn: end.column + 1 };
  return { filePath, ruleId, messageId, severity, message, ...place };
}
