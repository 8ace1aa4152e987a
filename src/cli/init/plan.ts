import { CliError } from "../exit.js";
import type { Location } from "../project/locate.js";
import { Setup } from "./setup.js";
import { setUpBundlers } from "./tools/bundlers.js";
import { setUpEslint } from "./tools/eslint.js";
import { setUpJest } from "./tools/jest.js";
import { setUpNest } from "./tools/nest.js";
import { setUpTsNode, warnOfOtherRunners } from "./tools/runners.js";
import { setUpTsconfigs } from "./tools/tsconfig.js";
import { addBuildScript, setUpTspc } from "./tools/tspc.js";

/** Works out the whole set-up in memory. For a project that is already set up it has no changes and no tasks. */
export function planSetup(location: Location): Setup {
  if (location.workspace.read("package.json") === undefined) {
    throw new CliError(`There is no package.json in ${location.workspace.root} or above it. Run \`npm init\` first.`);
  }
  const setup = new Setup(location);
  for (const step of [setUpTspc, setUpNest, setUpBundlers, setUpTsNode, setUpJest, warnOfOtherRunners]) step(setup);
  const hasBuild = setup.builds.some(({ tool }) => tool !== "Jest" && tool !== "Vitest");
  if (!hasBuild && !setup.tasks.some(({ file }) => file === "package.json")) addBuildScript(setup);
  setUpTsconfigs(setup);
  setUpEslint(setup);
  return setup;
}
