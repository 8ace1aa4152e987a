import { RECIPES } from "../init/names.js";
import type { Setup } from "../init/setup.js";
import { fail, type Finding, ok, warn } from "./finding.js";

/** The config is right when `init` would leave it as it is. ESLint has a check of its own. */
export function checkConfig({ workspace, tasks, warnings, builds, lintConfig }: Setup): Finding[] {
  const changed = workspace.changes().map(({ file }) => workspace.nameOf(file));
  const unset = changed.filter((file) => file !== lintConfig);
  const failures = [
    ...(unset.length > 0
      ? [fail(`Not set up: ${unset.join(", ")}.`, "Run `npx cyclesafe init`, which shows the changes first.")]
      : []),
    ...tasks
      .filter(({ file }) => file !== lintConfig)
      .map(({ file, reason, instruction }) => fail(`${file}: ${reason}.`, instruction, `See ${RECIPES}.`)),
  ];
  const tools = [...new Set(builds.map(({ tool }) => tool))].join(", ");
  return [
    ...(failures.length > 0 ? failures : [ok(`The config is set up for ${tools}`)]),
    ...warnings.map((one) => warn(one)),
  ];
}
