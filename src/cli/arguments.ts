import { parseArgs } from "node:util";
import { nearest } from "../diagnostics/nearest.js";
import { CliError, type ExitCode } from "./exit.js";

export interface Flag {
  readonly short?: string;
  /** What the help calls its value. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
}

export interface Arguments {
  readonly operands: readonly string[];
  readonly switches: ReadonlySet<string>;
  readonly values: ReadonlyMap<string, string>;
}

export interface Command {
  readonly summary: string;
  readonly operand?: { readonly name: string; readonly help: string; readonly repeats?: true };
  readonly flags: Readonly<Record<string, Flag>>;
  /** Loaded on demand, so that help needs neither the compiler nor any other package. */
  readonly load: () => Promise<(args: Arguments) => Promise<ExitCode>>;
}

export function didYouMean(word: string, candidates: Iterable<string>): string {
  const found = nearest(word, candidates);
  return found ? ` Did you mean ${found}?` : "";
}

export function parseArguments(name: string, { flags, operand }: Command, args: readonly string[]): Arguments {
  const options = Object.entries(flags).map(
    ([flag, { short, value }]) => [flag, { type: value ? "string" : "boolean", ...(short && { short }) }] as const,
  );
  // Not strict, because Node's own messages suggest no spelling.
  const { tokens, positionals } = parseArgs({
    args: [...args],
    options: Object.fromEntries(options),
    strict: false,
    tokens: true,
  });
  const misuse = (text: string): CliError => new CliError(`${text} See \`cyclesafe ${name} --help\`.`);

  const switches = new Set<string>();
  const values = new Map<string, string>();
  for (const token of tokens.filter((one) => one.kind === "option")) {
    const { rawName, value } = token;
    const flag = Object.hasOwn(flags, token.name) ? flags[token.name] : undefined;
    if (!flag) {
      const known = rawName.startsWith("--") ? Object.keys(flags).map((one) => `--${one}`) : [];
      throw misuse(`${name} has no option ${rawName}.${didYouMean(rawName, known)}`);
    }
    if (!flag.value && value !== undefined) throw misuse(`${rawName} takes no value.`);
    if (!flag.value) switches.add(token.name);
    else if (value && (token.inlineValue || !/^-\D/.test(value))) values.set(token.name, value);
    else throw misuse(`${rawName} needs a value.`);
  }
  const extra = operand?.repeats ? undefined : positionals[operand ? 1 : 0];
  if (extra !== undefined) throw misuse(`${name} did not expect ${JSON.stringify(extra)}.`);
  return { operands: positionals, switches, values };
}
