import { structuredPatch } from "diff";
import type { Arguments } from "../arguments.js";
import { CliError, EXIT, type ExitCode } from "../exit.js";
import { locate } from "../project/locate.js";
import { ownCommand } from "../project/package-json.js";
import type { Change } from "../project/workspace.js";
import { confirm, count, indent, paint, print } from "../terminal.js";
import { RECIPES } from "./names.js";
import { installCommands } from "./packages.js";
import { planSetup } from "./plan.js";
import { type Outcome, planSafeguards } from "./safeguards/index.js";
import type { Setup } from "./setup.js";
import { writeChanges } from "./write.js";

export async function init({ switches, values }: Arguments): Promise<ExitCode> {
  const setup = planSetup(locate(values.get("project")));
  const outcomes = planSafeguards(setup);
  const { workspace, builds, tasks } = setup;
  const changes = workspace.changes();
  const installs = installCommands(setup);

  if (builds.length > 0) print(`Found ${[...new Set(builds.map(({ tool }) => tool))].join(", ")}.\n`);
  for (const change of changes) print(`${diffOf(workspace.nameOf(change.file), change)}\n`);
  for (const outcome of outcomes) if (outcome.state === "edited" && outcome.effect) print(`${outcome.effect}\n`);

  if (changes.length === 0) {
    print("Nothing to change.");
  } else if (switches.has("dry-run")) {
    print(`Would change ${count(changes.length, "file")}. Nothing was written.`);
  } else if (switches.has("yes") || (await ask(changes))) {
    writeChanges(workspace, changes);
    print(`Changed ${count(changes.length, "file")}.`);
  } else {
    print("Nothing was written.");
    return EXIT.incomplete;
  }
  printWhatIsLeft(setup, outcomes, installs);
  return tasks.length > 0 ? EXIT.incomplete : EXIT.ok;
}

function ask(changes: readonly Change[]): Promise<boolean> {
  if (process.stdin.isTTY && process.stdout.isTTY) return confirm(`Change ${count(changes.length, "file")}?`);
  throw new CliError("Nothing was written, since there is no terminal to ask in. Pass --yes, or --dry-run.");
}

function diffOf(name: string, { before, after }: Change): string {
  const { hunks } = structuredPatch(name, name, before ?? "", after, "", "", { context: 2 });
  const lines = hunks.flatMap(({ newStart, lines: changed }) => [
    paint("dim", `@@ line ${newStart}`),
    ...changed
      .filter((line) => !line.startsWith("\\"))
      .map((line) => line.trimEnd())
      .map((line) => (line.startsWith("+") ? paint("green", line) : line.startsWith("-") ? paint("red", line) : line)),
  ]);
  return [paint("bold", before === undefined ? `${name} (new)` : name), ...lines].join("\n");
}

function printWhatIsLeft(setup: Setup, outcomes: readonly Outcome[], installs: readonly string[]): void {
  const { workspace, tasks, warnings, linter } = setup;
  const lint = linter?.tool === "check" ? `\`${ownCommand(workspace, "check")}\`` : linter?.tool;
  const section = (title: string, lines: readonly string[]): void => {
    if (lines.length > 0) print(`\n${title}\n${lines.map((line) => `  ${line}`).join("\n")}`);
  };
  section(
    paint("red", `Left to you (recipes: ${RECIPES}):`),
    tasks.flatMap(({ file, reason, instruction }) => [`${file}: ${reason}.`, ...indent(instruction, 2).split("\n")]),
  );
  section(
    paint("yellow", "Advised:"),
    outcomes.flatMap((one) => (one.state === "advised" ? [one.text, ...one.steps.map((step) => `  ${step}`)] : [])),
  );
  section(paint("yellow", "Take care:"), warnings);
  section(paint("bold", "Install:"), installs);
  section(paint("bold", "Next:"), [
    `Run ${lint ?? ""}, and add the tags that its reports name.`,
    `Build again, and run \`${ownCommand(workspace, "doctor")}\` to prove the set-up.`,
  ]);
}
