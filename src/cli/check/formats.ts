import path from "node:path";
import { remember } from "../../shared/memo.js";
import { count, paint, printable } from "../terminal.js";
import type { Outcome, Report } from "./report.js";

export const FORMATS: ReadonlyMap<string, (outcome: Outcome) => string> = new Map([
  ["text", text],
  ["json", json],
  ["github", github],
]);

export function nameOf(file: string, from = process.cwd()): string {
  return path.relative(from, file).replaceAll(path.sep, "/");
}

function summary({ reports, checked, failures }: Outcome): string {
  const found = reports.length > 0 ? count(reports.length, "problem") : "no problems";
  return `Checked ${count(checked, "file")}${failures.length > 0 ? ", which is not all," : ""} and found ${found}.`;
}

function text(outcome: Outcome): string {
  const entries = outcome.reports.map(({ filePath, line, column, severity, ruleId, message }) => {
    const place = paint("cyan", `${printable(nameOf(filePath))}:${line}:${column}`);
    const level = severity === 2 ? paint("red", "error") : paint("yellow", "warning");
    return `${place} ${level} ${paint("dim", ruleId)}\n  ${printable(message)}`;
  });
  return [...entries, summary(outcome)].join("\n\n");
}

/** The form of `eslint --format json`, which review tools read. */
function json({ reports }: Outcome): string {
  const byFile = new Map<string, Omit<Report, "filePath">[]>();
  for (const { filePath, ...message } of reports) remember(byFile, filePath, () => []).push(message);
  const results = [...byFile].map(([filePath, messages]) => {
    const errorCount = messages.filter(({ severity }) => severity === 2).length;
    return { filePath, messages, errorCount, warningCount: messages.length - errorCount };
  });
  return JSON.stringify(results, null, 2);
}

/** Workflow commands, which GitHub Actions shows beside the lines of a pull request. */
function github(outcome: Outcome): string {
  const commands = outcome.reports.map(({ filePath, line, column, endLine, endColumn, severity, ruleId, message }) => {
    const file = nameOf(filePath, process.env.GITHUB_WORKSPACE);
    // GitHub takes columns only within one line.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = Object.entries({ file, line, endLine, ...columns, title: ruleId }).map(
      ([key, value]) => `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
    );
    const level = severity === 2 ? "error" : "warning";
    return `::${level} ${properties.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
  });
  return [...commands, summary(outcome)].join("\n");
}
