import { ConfigFile } from "../../config/config-file.js";
import { preloadsOf } from "../../project/invocation.js";
import { packageJsonOf } from "../../project/package-json.js";
import { optionOf, type ScriptCommand } from "../../project/scripts.js";
import { settingOf } from "../../project/tsconfig.js";
import { PATCHED_COMPILER } from "../names.js";
import type { Setup } from "../setup.js";

export function runsTsNode(command: ScriptCommand): boolean {
  return (
    /^(ts-node(-[a-z-]+)?|tsnd)$/.test(command.program) || preloadsOf(command).some((one) => /\bts-node\//.test(one))
  );
}

export function tsconfigNamedToTsNode(command: ScriptCommand): string | undefined {
  return optionOf(command, "-P", "--project") ?? command.env.TS_NODE_PROJECT;
}

/** Whether ts-node's own compiler gets the files and their types, so that ts-patch can run the transformer in it. */
export function compilesWithTypes({ workspace }: Setup, command: ScriptCommand, tsconfig: string): boolean {
  const option = (name: string): unknown => settingOf(workspace, tsconfig, "ts-node", name)?.value;
  const words = [command.program, ...command.args, ...preloadsOf(command)];
  const skipsTypes =
    words.some((word) => /^(-T|--swc|--transpileOnly)$|transpile-only$/.test(word)) ||
    /^(1|true)$/.test(command.env.TS_NODE_TRANSPILE_ONLY ?? "") ||
    [option("transpileOnly"), option("swc")].includes(true);
  if (skipsTypes) return false;
  if (packageJsonOf(workspace).type !== "module") return true;
  // Without ts-node's loader, Node runs an ES module by its own type stripping.
  const hasLoader = option("esm") === true || words.some((word) => /^--esm$|ts-node[-/]esm/.test(word));
  return hasLoader && isPatched(command, option("compiler"));
}

function isPatched(command: ScriptCommand, configured: unknown): boolean {
  return (optionOf(command, "-C", "--compiler") ?? command.env.TS_NODE_COMPILER ?? configured) === PATCHED_COMPILER;
}

export function patchTsNode(setup: Setup, command: ScriptCommand, tsconfig: string): void {
  const { workspace } = setup;
  const option = (name: string): unknown => settingOf(workspace, tsconfig, "ts-node", name)?.value;
  setup.needs.add("ts-patch");
  if (isPatched(command, option("compiler")) || !workspace.owns(tsconfig)) return;
  setup.attempt(tsconfig, `Add "ts-node": { "compiler": "${PATCHED_COMPILER}", "files": true }.`, () => {
    const config = new ConfigFile(workspace, tsconfig);
    config.set([0, "ts-node", "compiler"], PATCHED_COMPILER);
    // Otherwise the compiler sees only what the script imports, which can leave out a subtype.
    if (option("files") === undefined) config.set([0, "ts-node", "files"], true);
    config.save();
  });
}
