import { realpathSync } from "node:fs";
import path from "node:path";
import type { Arguments } from "../arguments.js";
import { CliError, EXIT, type ExitCode } from "../exit.js";
import { requireCompiler } from "../project/compiler.js";
import { locate } from "../project/locate.js";
import { print, printError, showProgress } from "../terminal.js";
import { FORMATS } from "./formats.js";
import type { Outcome } from "./report.js";

export async function check({ operands: paths, switches, values }: Arguments): Promise<ExitCode> {
  const name = values.get("format") ?? "text";
  const format = FORMATS.get(name);
  if (!format) throw new CliError(`--format takes text, json or github, not ${name}.`);
  const project = values.get("project");
  const tsconfig = project === undefined ? undefined : realpathSync(locate(project).tsconfig);

  requireCompiler(tsconfig === undefined ? (paths[0] ?? ".") : path.dirname(tsconfig));
  let outcome: Outcome;
  try {
    showProgress("Looking for files");
    const { runCheck } = await import("./run.js");
    const config = switches.has("strict") ? "strict" : "recommended";
    outcome = runCheck({ paths, tsconfig, config, skipped: values.get("skip")?.split(",") ?? [] });
  } finally {
    showProgress("");
  }

  print(format(outcome));
  for (const line of [...outcome.notes, ...outcome.failures]) printError(line);
  if (outcome.failures.length > 0) return EXIT.cannotRun;
  return outcome.reports.some(({ severity }) => severity === 2) ? EXIT.incomplete : EXIT.ok;
}
