import { RECIPES } from "../init/names.js";
import type { Setup } from "../init/setup.js";
import { unwatchedInputs } from "../init/tools/register.js";
import { ownCommand } from "../project/package-json.js";
import type { Workspace } from "../project/workspace.js";
import { fail, type Finding, ok, warn } from "./finding.js";

export function runInit(workspace: Workspace): string {
  return `Run \`${ownCommand(workspace, "init")}\`, which shows the changes first.`;
}

/** The config is right when `init` would leave it as it is. */
export function checkConfig({ workspace, tasks, warnings, builds }: Setup): Finding[] {
  const unset = workspace.changes().map(({ file }) => workspace.nameOf(file));
  const failures = [
    ...(unset.length > 0 ? [fail(`Not set up: ${unset.join(", ")}.`, runInit(workspace))] : []),
    ...tasks.map(({ file, reason, instruction }) => fail(`${file}: ${reason}.`, instruction, `See ${RECIPES}.`)),
  ];
  const tools = [...new Set(builds.map(({ tool }) => tool))].join(", ");
  return [
    ...(failures.length > 0 ? failures : [ok(`The config is set up for ${tools}`)]),
    ...warnings.map((one) => warn(one)),
    ...builds
      .filter((build) => unwatchedInputs(workspace, build).length > 0)
      .map(({ command }) =>
        warn(
          `The script "${command?.script ?? ""}" does not restart when a file of types changes.`,
          runInit(workspace),
        ),
      ),
  ];
}
