import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { positionIn } from "../../../rules/without-parser/services.js";
import type { Report } from "./report.js";

interface Directive {
  readonly kind: string;
  /** Empty for all rules. */
  readonly rules: readonly string[];
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
}

const DIRECTIVE = /^(eslint|oxlint)(?:-(disable|enable|disable-line|disable-next-line))?(?:\s+([^]*))?$/;
const SWITCHED_OFF = /([\w/-]+)["']?\s*:\s*\[?\s*["']?(?:off|0)\b/g;

/** A file's `eslint-disable` comments, read as ESLint reads them, and their `oxlint-` twins. */
export class Directives {
  readonly #all: Directive[] = [];

  constructor(file: ts.SourceFile) {
    if (!/eslint|oxlint/.test(file.text)) return;
    tsutils.forEachComment(file, (text, { kind: commentKind, pos, end }) => {
      const isBlock = commentKind === ts.SyntaxKind.MultiLineCommentTrivia;
      const [body = ""] = text.slice(pos + 2, isBlock ? end - 2 : end).split(/\s-{2,}\s/);
      const [, linter, kind = "off", list = ""] = DIRECTIVE.exec(body.trim()) ?? [];
      if (!linter || (linter === "eslint" && !isBlock && !kind.endsWith("line"))) return;
      const rules =
        kind === "off"
          ? [...list.matchAll(SWITCHED_OFF)].map(([, rule = ""]) => rule)
          : list.split(",").map((rule) => rule.trim().replace(/^(["'])(.*)\1$/, "$2"));
      const { line, column } = positionIn(file, pos);
      this.#all.push({ kind, rules: rules.filter(Boolean), line, column, endLine: positionIn(file, end).line });
    });
  }

  /**
   * Whether a comment such as `eslint rule: "off"` turns the rule off. Other rules may then report where it would have.
   */
  switchesOff(ruleId: string): boolean {
    return this.#all.some(({ kind, rules }) => kind === "off" && rules.includes(ruleId));
  }

  silences({ ruleId, line, column }: Report): boolean {
    const relevant = this.#all.filter(({ rules }) => rules.length === 0 || rules.includes(ruleId));
    const isForLine = (one: Directive): boolean =>
      one.kind === "disable-line"
        ? one.line === line && one.endLine === line
        : one.kind === "disable-next-line" && one.endLine + 1 === line;
    const inForce = relevant.findLast(
      (one) => /^(disable|enable)$/.test(one.kind) && (one.line < line || (one.line === line && one.column < column)),
    );
    return inForce?.kind === "disable" || relevant.some(isForLine);
  }
}
