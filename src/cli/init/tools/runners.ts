import path from "node:path";
import { remember } from "../../../shared/memo.js";
import { invocationOf, preloadsOf } from "../../project/invocation.js";
import { declaredRange, packageManagerOf, scriptsOf } from "../../project/package-json.js";
import { commandsIn, optionOf, type ScriptCommand } from "../../project/scripts.js";
import { isTest, sourceAt, sourceFilesOf } from "../../project/source-files.js";
import { tsconfigAt } from "../../project/tsconfig.js";
import { isFile, upwards } from "../../project/workspace.js";
import { RECIPES } from "../names.js";
import type { Setup, ToolName } from "../setup.js";
import { compilesWithTypes, patchTsNode, runsTsNode, tsconfigNamedToTsNode } from "./ts-node.js";

/* The tools that run TypeScript files as they are. */

export const RUNNERS: readonly ToolName[] = ["tsx", "ts-node", "Node", "Bun"];

const TYPESCRIPT = /\.([cm]?ts|tsx)$|\.\{[^}]*ts[^}]*\}$/;
const RUNS_A_FILE = /^(node|bun|tsx|ts-node(-[a-z-]+)?|tsnd)$/;
const TYPELESS_PROGRAMS = ["swc", "babel", "babel-node", "tsgo", "tsc-watch"];

export function runsAFile({ program }: ScriptCommand): boolean {
  return RUNS_A_FILE.test(program);
}

export function findRunners(setup: Setup): void {
  const { workspace } = setup;
  for (const command of setup.commands) {
    const tool = runnerOf(command);
    if (!tool || !runsSource(setup, command, tool)) continue;
    const tsconfig = tsconfigOf(setup, command, tool);
    const isPatched = tool === "ts-node" && compilesWithTypes(setup, command, tsconfig);
    if (isPatched) patchTsNode(setup, command, tsconfig);
    if (tool === "ts-node") setup.needs.add("typescript");
    setup.tsconfigs.add(tsconfig);
    setup.builds.push({ tool, config: workspace.nameOf(tsconfig), command, needsHook: !isPatched });
  }

  if (isForBun(setup)) addBunCommands(setup);
}

/** Bun's types alone may mean a library that is tested on several runtimes. */
function isForBun({ workspace, builds }: Setup): boolean {
  if (builds.some(({ tool }) => tool.startsWith("Bun"))) return true;
  const hasTypes = ["@types/bun", "bun-types"].some((name) => declaredRange(workspace, name));
  return hasTypes && (builds.length === 0 || packageManagerOf(workspace) === "bun");
}

/** Bun runs files and tests with no script, and `bun init` writes none. */
function addBunCommands({ workspace, builds, tsconfig }: Setup): void {
  for (const command of commandsIn("", "bun run; bun test")) {
    const runsTests = (one: ScriptCommand): boolean => invocationOf(one).subcommand === "test";
    if (
      builds.some((build) => build.tool === "Bun" && build.command && runsTests(build.command) === runsTests(command))
    )
      continue;
    builds.push({ tool: "Bun", config: workspace.nameOf(tsconfig), command, needsHook: true });
  }
}

function runnerOf(command: ScriptCommand): ToolName | undefined {
  const { program } = command;
  // Nest's `test:debug` loads ts-node only to start Jest.
  if (program === "jest" || program === "vitest") return undefined;
  if (runsTsNode(command)) return "ts-node";
  if (program === "tsx" || preloadsOf(command).some((one) => /^tsx(\/|$)/.test(one))) return "tsx";
  return program === "bun" ? "Bun" : program === "node" ? "Node" : undefined;
}

/** Built JavaScript needs no hook, and neither does a script that only calls a bundler. */
function runsSource(setup: Setup, command: ScriptCommand, tool: ToolName): boolean {
  const { workspace, builds } = setup;
  if (!runsAFile(command)) return true;
  const { subcommand, options, operands } = invocationOf(command);
  const [first] = operands;
  if (subcommand === "build" || builds.some(({ config }) => first && config === workspace.nameOf(first))) return false;
  if (subcommand === "test") return true;
  if (operands.some((operand) => TYPESCRIPT.test(operand))) return true;
  if (options.some(([name]) => name === "--test")) return tool !== "Node" || findsTypeScriptTests(setup, command);
  if (tool === "Node" || first === undefined || isFile(workspace.resolve(first))) return false;
  // tsx, ts-node and Bun also find `src/main.ts` from `src/main`, and `src/index.ts` from `src`.
  return !(tool === "Bun" && scriptsOf(workspace).has(first)) && sourceAt(workspace, first) !== undefined;
}

function findsTypeScriptTests({ workspace, builds }: Setup, command: ScriptCommand): boolean {
  const { operands } = invocationOf(command);
  const followsBuild = builds.some((build) =>
    [command.script, `pre${command.script}`].includes(build.command?.script ?? ""),
  );
  const folders = operands
    .filter((one) => !/\.[cm]?js$/.test(one))
    .map((one) => workspace.nameOf(one.replace(/\*.*/, "")));
  const isNamed = (file: string): boolean => operands.length === 0 || folders.some((folder) => file.startsWith(folder));
  return !followsBuild && sourceFilesOf(workspace).some((file) => isTest(file) && isNamed(file));
}

/** The one that the command names; else that of its file, where a folder such as server/ has its own. */
function tsconfigOf({ workspace, tsconfig }: Setup, command: ScriptCommand, tool: ToolName): string {
  const named = tool === "ts-node" ? tsconfigNamedToTsNode(command) : optionOf(command, "--tsconfig");
  const file = workspace.resolve(invocationOf(command).operands[0] ?? "package.json");
  const folders = [...upwards(path.dirname(file))].filter((folder) => folder.length > workspace.root.length);
  const candidates = named === undefined ? folders : [workspace.resolve(named)];
  return candidates.map(tsconfigAt).find((one) => isFile(one) && workspace.owns(one)) ?? tsconfig;
}

/** The name of what the command runs, if that compiles TypeScript without its types and takes no hook. */
export function typelessRunnerOf({ program }: ScriptCommand): string | undefined {
  return TYPELESS_PROGRAMS.find((one) => one === program);
}

/** These may only run a seed or a build script, so they are no failure. */
export function warnOfOtherRunners({ commands, warnings }: Setup): void {
  const scripts = new Map<string, Set<string>>();
  for (const command of commands) {
    const runner = command.args.includes("--noEmit") ? undefined : typelessRunnerOf(command);
    if (runner) remember(scripts, runner, () => new Set<string>()).add(`"${command.script}"`);
  }
  for (const [runner, names] of scripts) {
    const subject =
      names.size === 1 ? `The script ${[...names].join()} runs` : `The scripts ${[...names].join(", ")} run`;
    warnings.push(
      `${subject} ${runner}, which skips cyclesafe. Code that runs that way has no generated serializers. For what works, see ${RECIPES}.`,
    );
  }
}
