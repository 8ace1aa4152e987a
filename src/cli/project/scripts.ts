import type { Path } from "../config/config-file.js";
import { asObject, readJson } from "../config/json.js";
import { type CommandLine, commandLinesIn, type Word } from "./command-line.js";
import { packageJsonOf, scriptsOf } from "./package-json.js";
import type { Workspace } from "./workspace.js";

/** A shell line in a JSON file. */
export interface Line {
  readonly file: string;
  readonly path: Path;
  readonly text: string;
}

/** One command that a script of package.json runs, itself or through nodemon. */
export interface ScriptCommand extends Omit<CommandLine, "words"> {
  readonly script: string;
  readonly program: string;
  readonly args: readonly string[];
  /** Node's own options in `node --flag node_modules/jest/bin/jest.js`, whose program is jest. */
  readonly nodeArgs: readonly string[];
  /** Where it is written. Undefined for the command that nodemon runs by default. */
  readonly line: Line | undefined;
  /** The command that starts nodemon, if nodemon's config or default gave this one. */
  readonly nodemon?: ScriptCommand;
  /** The program and those arguments that stand in `line`. */
  readonly words: CommandLine["words"];
}

const INSTALLED_PROGRAM = /(?:^|\/)node_modules\/(?:.*\/)?([\w-]+)(?:\.[cm]?js)?$/;
const NODEMON_OPTION_WITH_VALUE = /^(-[weidsP]|--(watch|ext|ignore|delay|signal|config|cwd|polling-interval))$/;
const NODEMON_SWITCH = /^(-[qVLIC]|--(quiet|verbose|legacy-watch|no-stdin|no-colou?rs|exitcrash|on-change-only))$/;

export function commandsOf(workspace: Workspace): ScriptCommand[] {
  const scripts = scriptsOf(workspace);
  return [...scripts]
    .flatMap(([script, text]) => commandsIn(script, text, { file: "package.json", path: [0, "scripts", script], text }))
    .filter(({ program, launcher }) => {
      // `yarn tsc` runs the script of that name, if there is one.
      return !(scripts.has(program) && /^(yarn|pnpm)$/.test(launcher.at(-1) ?? ""));
    })
    .flatMap((command) => (command.program === "nodemon" ? runByNodemon(workspace, command) : command))
    .map((command) => (command.launcher.includes("nodemon") ? withoutNodemonOptions(command) : command));
}

export function commandsIn(script: string, text: string, line?: Line): ScriptCommand[] {
  return commandLinesIn(text).map(({ words: all, ...context }) => {
    const isInstalled = (word: Word, at: number): boolean =>
      INSTALLED_PROGRAM.test(word.text) && !/^(-r|--(require|import|loader))$/.test(all[at - 1]?.text ?? "");
    const at = all[0].text === "node" ? Math.max(all.findIndex(isInstalled), 0) : 0;
    const [head = all[0], ...rest] = all.slice(at);
    return {
      ...context,
      script,
      program: INSTALLED_PROGRAM.exec(head.text)?.[1] ?? head.text,
      args: rest.map((word) => word.text),
      nodeArgs: all.slice(1, at).map((word) => word.text),
      line,
      words: [head, ...rest],
    };
  });
}

/** The `exec` of nodemon's config, or else what it has for the file's extension. */
function runByNodemon(workspace: Workspace, nodemon: ScriptCommand): ScriptCommand[] {
  const named = optionOf(nodemon, "--config") ?? "nodemon.json";
  // nodemon reads package.json only where it has no config file.
  const hasFile = workspace.read(named) !== undefined;
  const { exec, execMap, env } = hasFile
    ? readJson(workspace, named)
    : asObject(packageJsonOf(workspace).nodemonConfig);
  const { args } = withoutNodemonOptions(nodemon);
  const extension = args.map((word) => /\.([cm]?[jt]sx?)$/.exec(word)?.[1]).find(Boolean) ?? "js";
  const [text, ...keys] = exec ? [exec, "exec"] : [asObject(execMap)[extension], "execMap", extension];
  const path: Path = hasFile ? [0, ...keys] : [0, "nodemonConfig", ...keys];
  const commands =
    typeof text === "string"
      ? commandsIn(nodemon.script, text, { file: hasFile ? named : "package.json", path, text })
      : commandsIn(nodemon.script, extension === "ts" ? "ts-node" : "node");
  const variables = Object.fromEntries(Object.entries(asObject(env)).map(([name, value]) => [name, String(value)]));
  return commands.map((command) => ({
    ...command,
    args: command === commands.at(-1) ? [...command.args, ...args] : command.args,
    nodemon,
    env: { ...nodemon.env, ...variables, ...command.env },
    launcher: [...nodemon.launcher, ...command.launcher],
  }));
}

function withoutNodemonOptions(command: ScriptCommand): ScriptCommand {
  // In `--exec "tsc -w"` the `-w` is tsc's, but in `--exec tsx --watch src` the `--watch` is nodemon's.
  const isOwn = (at: number): boolean => command.program !== "nodemon" && isInQuotes(command, command.words[at + 1]);
  const args = command.args.filter((word, at, all) => {
    const isOption = NODEMON_OPTION_WITH_VALUE.test(word.replace(/=.*/, "")) || NODEMON_SWITCH.test(word);
    return isOwn(at) || !(isOption || NODEMON_OPTION_WITH_VALUE.test(all[at - 1] ?? ""));
  });
  return { ...command, args };
}

/** Whether the word is part of a command that stands in quotes. */
export function isInQuotes({ line }: ScriptCommand, word: Word | undefined): boolean {
  const before = line?.text.slice(0, word?.start ?? 0) ?? "";
  return /["']/.test(before.replace(/"(?:\\.|[^"\\])*"|'[^']*'/g, ""));
}

/** The value of `--name value` or `--name=value`. */
export function optionOf({ args }: Pick<ScriptCommand, "args">, ...names: readonly string[]): string | undefined {
  return optionsIn(args, ...names)[0];
}

/** Each value of an option that can be repeated. */
export function optionsIn(args: readonly string[], ...names: readonly string[]): string[] {
  const words = args.flatMap((word) => /^(--[^=]+)=(.*)/.exec(word)?.slice(1) ?? word);
  return words.filter((_, at) => names.includes(words[at - 1] ?? ""));
}
