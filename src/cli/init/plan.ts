import { CliError } from "../exit.js";
import type { Location } from "../project/locate.js";
import { scriptsOf } from "../project/package-json.js";
import { setUpLint } from "./lint/index.js";
import { Setup } from "./setup.js";
import { setUpBundlers } from "./tools/bundlers.js";
import { setUpJest } from "./tools/jest.js";
import { setUpNest } from "./tools/nest.js";
import { setUpNext } from "./tools/next.js";
import { addHooks } from "./tools/register.js";
import { findRunners, RUNNERS, warnOfOtherRunners } from "./tools/runners.js";
import { setUpTsconfigs } from "./tools/tsconfig.js";
import { addBuildScript, setUpTspc } from "./tools/tspc.js";

/** Works out the whole set-up in memory. For a project that is already set up it has no changes and no tasks. */
export function planSetup(location: Location): Setup {
  const setup = planBuilds(location);
  addHooks(setup);
  setup.linter = setUpLint(setup);
  return setup;
}

/** Finds the tools and edits their configs. `doctor` judges the rest, hooks and lint, by running it. */
export function planBuilds(location: Location): Setup {
  if (location.workspace.read("package.json") === undefined) {
    throw new CliError(`There is no package.json in ${location.workspace.root} or above it. Run \`npm init\` first.`);
  }
  const setup = new Setup(location);
  for (const step of [setUpTspc, setUpNest, setUpNext, setUpBundlers, findRunners, setUpJest]) step(setup);
  warnOfOtherRunners(setup);
  if (!servesProduction(setup) && !setup.tasks.some(({ file }) => file === "package.json")) addBuildScript(setup);
  setUpTsconfigs(setup);
  return setup;
}

/** Whether a tool that was found compiles the app itself, and not only its tests or a seed. */
function servesProduction({ workspace, builds, commands }: Setup): boolean {
  if (builds.some(({ tool }) => !RUNNERS.includes(tool) && tool !== "Jest" && tool !== "Vitest")) return true;
  const scripts = builds.filter(({ tool }) => RUNNERS.includes(tool)).map(({ command }) => command?.script ?? "");
  if (scripts.some((script) => /^start(:prod(uction)?)?$/.test(script))) return true;
  // A `tsc` that wrote anything would be among the builds.
  const hasOtherBuild = commands.some(({ script, program }) => script === "build" && !/^(tsc|ts-node)$/.test(program));
  return scripts.length > 0 && !hasOtherBuild && !scriptsOf(workspace).has("start");
}
