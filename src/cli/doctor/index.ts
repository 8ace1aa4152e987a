import type { Arguments } from "../arguments.js";
import { CliError, EXIT, type ExitCode } from "../exit.js";
import { planBuilds } from "../init/plan.js";
import type { Setup } from "../init/setup.js";
import { addHooks } from "../init/tools/register.js";
import { requireCompiler } from "../project/compiler.js";
import { locate, type Location } from "../project/locate.js";
import { count, print } from "../terminal.js";
import { checkConfig, runInit } from "./config.js";
import { fail, type Finding, format, skip } from "./finding.js";
import { checkLint } from "./lint.js";
import { runProbes } from "./probe/index.js";
import { checkSafeguards } from "./safeguards.js";
import { checkVersions } from "./versions.js";

export async function doctor({ values }: Arguments): Promise<ExitCode> {
  const tally = { ok: 0, warn: 0, fail: 0, skip: 0 };
  for await (const finding of examine(values.get("project"))) {
    tally[finding.status]++;
    print(format(finding));
  }
  const warnings = tally.warn > 0 ? `, with ${count(tally.warn, "warning")}` : "";
  print(tally.fail > 0 ? `\n${count(tally.fail, "check")} failed${warnings}.` : `\nThe set-up works${warnings}.`);
  return tally.fail > 0 ? EXIT.incomplete : EXIT.ok;
}

/** Yields each finding as soon as it is known, since the later ones take seconds. */
async function* examine(project: string | undefined): AsyncGenerator<Finding> {
  const setup = planBuilds(locate(project));
  const basics = [...checkVersions(setup), ...checkConfig(setup)];
  yield* basics;
  yield* checkSafeguards(locate(project));
  yield* examineSources(setup, locate(project));
  if (basics.some(({ status }) => status === "fail")) yield skip("Probe: versions and config have to pass first");
  else yield* runProbes(setup, remedyForRunners(locate(project)));
}

function remedyForRunners(location: Location): string[] {
  const setup = planBuilds(location);
  addHooks(setup);
  const byInit = setup.workspace.changes().length > 0 ? [runInit(setup.workspace)] : [];
  return [...byInit, ...setup.tasks.map(({ file, instruction }) => `${file}: ${instruction}`)];
}

async function* examineSources(setup: Setup, location: Location): AsyncGenerator<Finding> {
  requireCompiler(setup.workspace.root);
  const { checkSources } = await import("./sources.js");
  try {
    const { findings, files } = checkSources(setup);
    yield* findings;
    yield await checkLint(location, files);
  } catch (error) {
    if (!(error instanceof CliError)) throw error;
    yield fail(error.message);
  }
}
