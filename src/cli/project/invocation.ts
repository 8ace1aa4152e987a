import { optionsIn, type ScriptCommand } from "./scripts.js";

/** A command that runs a file, taken apart: `tsx watch --env-file .env src/main.ts --port 80`. */
export interface Invocation {
  /** Such as `watch`, `run` or `test`. */
  readonly subcommand: string | undefined;
  /** The runner's own options, each with its value if it has one. */
  readonly options: readonly (readonly [string, ...string[]])[];
  /** The file, or the patterns of tests. What follows is the app's. */
  readonly operands: readonly string[];
}

const SUBCOMMANDS: Readonly<Record<string, RegExp>> = {
  tsx: /^watch$/,
  bun: /^(run|test|build)$/,
  pm2: /^start$/,
  "pm2-runtime": /^start$/,
};

const LONG_OPTIONS_WITH_VALUE = [
  // Node
  "require|import|(experimental-)?loader|conditions|env-file(-if-exists)?|watch-path|disable-warning|title",
  "test-(reporter(-destination)?|(name|skip)-pattern|concurrency|timeout|shard|isolation|global-setup)",
  "test-coverage-(include|exclude|lines|branches|functions)|inspect-port|experimental-config-file",
  // tsx, ts-node and ts-node-dev
  "tsconfig|include|exclude|ignore(-watch)?|project|compiler(-options|Options)?|transpiler|dir|debounce|interval",
  // Bun
  "preload|cwd|define|port|tsconfig-override|filter|timeout|reporter(-outfile)?|coverage-(reporter|dir)",
];
const TAKES_A_VALUE = new RegExp(`^(-[rCPOID]|--(${LONG_OPTIONS_WITH_VALUE.join("|")}))$`);
const PRELOADS = ["-r", "--require", "--import", "--loader", "--experimental-loader", "--preload"];

function isTsNodeDev(program: string): boolean {
  return program === "ts-node-dev" || program === "tsnd";
}

export function invocationOf({ program, args }: Pick<ScriptCommand, "program" | "args">): Invocation {
  const rest = [...args];
  const options: [string, ...string[]][] = [];
  const operands: string[] = [];
  let subcommand: string | undefined;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const hasValue = TAKES_A_VALUE.test(word) || (word === "--watch" && isTsNodeDev(program));
    if (word.startsWith("-")) options.push([word, ...rest.splice(0, Number(hasValue))]);
    else if (!subcommand && SUBCOMMANDS[program]?.test(word)) subcommand = word;
    else if (operands.push(word) && subcommand !== "test" && !options.some(([name]) => name === "--test")) break;
  }
  return { subcommand, options: options.filter(([name]) => name !== "--"), operands };
}

/** The options of a program that load a module before it, in pairs. */
export function preloadOptionsOf({ args, nodeArgs }: ScriptCommand): string[] {
  return PRELOADS.flatMap((name) => optionsIn([...nodeArgs, ...args], name).flatMap((value) => [name, value]));
}

/** The modules that are loaded before the program, by its options or by NODE_OPTIONS. */
export function preloadsOf({ args, nodeArgs, env }: ScriptCommand): string[] {
  return optionsIn([...(env.NODE_OPTIONS?.split(/\s+/) ?? []), ...nodeArgs, ...args], ...PRELOADS);
}
