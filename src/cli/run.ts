import { createRequire } from "node:module";
import { didYouMean, parseArguments } from "./arguments.js";
import { COMMANDS } from "./commands.js";
import { CliError, EXIT, type ExitCode, isSystemError } from "./exit.js";
import { commandHelp, overallHelp } from "./help.js";
import { print, printError } from "./terminal.js";

export async function run(args: readonly string[]): Promise<ExitCode> {
  try {
    return await dispatch(args);
  } catch (error) {
    if (error instanceof CliError || isSystemError(error)) printError(error.message);
    else printError(`This is a bug in cyclesafe.\n${(error instanceof Error && error.stack) || String(error)}`);
    return EXIT.cannotRun;
  }
}

async function dispatch([name, ...rest]: readonly string[]): Promise<ExitCode> {
  if (name === undefined) throw new CliError(`Name a command.\n\n${overallHelp()}`);
  if (name === "help" && rest[0]) return dispatch([rest[0], "--help"]);
  if (["help", "--help", "-h"].includes(name)) return show(overallHelp());
  if (["--version", "-v"].includes(name)) {
    return show((createRequire(import.meta.url)("cyclesafe/package.json") as { version: string }).version);
  }

  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) {
    const hint = didYouMean(name, [...Object.keys(COMMANDS), "--help", "--version"]);
    throw new CliError(`There is no command ${name}.${hint} See \`cyclesafe --help\`.`);
  }
  const args = parseArguments(name, command, rest);
  return args.switches.has("help") ? show(commandHelp(name, command)) : (await command.load())(args);
}

function show(text: string): ExitCode {
  print(text);
  return EXIT.ok;
}
