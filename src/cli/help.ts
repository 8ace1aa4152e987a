import type { Command } from "./arguments.js";
import { COMMANDS } from "./commands.js";
import { paint } from "./terminal.js";

type Row = readonly [term: string, meaning: string];

function section(title: string, rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return [paint("bold", title), ...rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${meaning}`)].join("\n");
}

function synopsis(name: string, { operand }: Command): string {
  return operand ? `${name} [${operand.name}]` : name;
}

export function overallHelp(): string {
  return [
    "Usage: cyclesafe <command> [options]",
    section(
      "Commands",
      Object.entries(COMMANDS).map(([name, command]) => [synopsis(name, command), command.summary]),
    ),
    section("Options", [
      ["-h, --help", "show this help, or that of a command"],
      ["-v, --version", "show the version"],
    ]),
    section("Exit codes", [
      ["0", "done"],
      ["1", "check found a problem, or the set-up is incomplete"],
      ["2", "the command could not run"],
    ]),
  ].join("\n\n");
}

export function commandHelp(name: string, command: Command): string {
  const { summary, operand, flags } = command;
  return [
    `Usage: cyclesafe ${synopsis(name, command)} [options]`,
    `${summary}.`,
    ...(operand ? [section("Arguments", [[operand.name, operand.help]])] : []),
    section(
      "Options",
      Object.entries(flags).map(([flag, { short, value, help }]) => [
        `${short ? `-${short},` : "   "} --${flag}${value ? ` <${value}>` : ""}`,
        help,
      ]),
    ),
  ].join("\n\n");
}
