import path from "node:path";
import type { Build } from "../../init/setup.js";
import { runsAFile } from "../../init/tools/runners.js";
import { type Invocation, invocationOf, preloadOptionsOf } from "../../project/invocation.js";
import type { ScriptCommand } from "../../project/scripts.js";
import { isFile, type Workspace } from "../../project/workspace.js";
import { type Probe, SOURCE } from "./files.js";

/** Options to drop: they keep the process waiting, select tests or redirect output, and none affects compiling. */
const LEFT_OUT =
  /^(-t$|--(watch|hot|respawn|inspect|debug|(in|ex)clude|ignore-watch|(no-)?clear|cwd|filter|test-|experimental-test-coverage|coverage|reporter|only))/;

/** What the script preloads may hold the process open, as a database client does. */
const EXIT = "declare const process: { exit(code: number): void };\nprocess.exit(0);\n";

/** The script's own command, with the probe in the place of its file. */
export function runnerProbe(workspace: Workspace, { command }: Build): Probe {
  if (!command) throw new Error("A runner has a command.");
  const { program, args, name } = commandFor(workspace, command);
  const { env } = command;
  return {
    key: [program, args, name, env],
    run(site) {
      site.write({ [name]: SOURCE + EXIT });
      const all = [...args, site.nameOf(name)];
      if (program === "node") return site.node(all, { env });
      if (program === "bun") return site.program("bun", all, { env });
      const owner = /^(ts-node-dev|tsnd)$/.test(program) ? "ts-node-dev" : program.replace(/^(ts-node)-.*/, "$1");
      return site.tool(owner, program, all, { env });
    },
  };
}

function commandFor(workspace: Workspace, command: ScriptCommand): { program: string; args: string[]; name: string } {
  // A program such as mocha would add the project's own tests, so only what it preloads is tried.
  if (!runsAFile(command)) return { program: "node", args: preloadOptionsOf(command), name: "probe.ts" };
  const { subcommand, options, operands } = invocationOf(command);
  const kept = options.filter((option) => !LEFT_OUT.test(option[0]) && !namesMissingEnvFile(workspace, option));
  const extension = /^\.[cm]ts$/.exec(path.extname(operands[0] ?? ""))?.[0] ?? ".ts";
  const args = [...(subcommand === "test" ? [subcommand] : []), ...kept.flat()];
  return { program: command.program, args, name: `probe${subcommand === "test" ? ".test" : ""}${extension}` };
}

/** A fresh clone has no .env, which Node takes for an error. */
function namesMissingEnvFile(workspace: Workspace, option: Invocation["options"][number]): boolean {
  const file = /^--env-file=(.*)/.exec(option.join("="))?.[1];
  return file !== undefined && !isFile(workspace.resolve(file));
}
