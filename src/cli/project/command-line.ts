/* Splits a shell line into its commands, and keeps the position of each word so that it can be edited. */

export interface Word {
  /** Without its quotes. */
  readonly text: string;
  /** Where it stands in the line, quotes included. */
  readonly start: number;
  readonly end: number;
  readonly isQuoted: boolean;
}

export interface CommandLine {
  /** The variables that are assigned before the program. */
  readonly env: Readonly<Record<string, string>>;
  /** The program and its arguments. */
  readonly words: readonly [Word, ...Word[]];
  /** The words before the program, such as `cross-env A=1`. */
  readonly launcher: readonly string[];
}

const QUOTED = String.raw`"(?:\\.|[^"\\])*"|'[^']*'`;
const COMMAND = new RegExp(`(?:${QUOTED}|>&|[^&|;()])+`, "g");
const WORD = new RegExp(String.raw`(?:${QUOTED}|\S)+`, "g");
const ASSIGNMENT = /^(\w+)=(.*)$/s;

/** Programs that run the next word. */
const LAUNCHER = /^(npx|pnpx|bunx|pnpm|yarn|exec|env|cross-env|dotenvx?|env-cmd|time|c8|nyc)$/;
const LAUNCHER_OPTION_WITH_VALUE = /^(-[ef]|--(env-)?file)$/;
const RUNS_QUOTED_COMMANDS = /^(concurrently|sh|bash)$/;

function wordsIn(text: string, offset: number): Word[] {
  return [...text.matchAll(WORD)].map(({ 0: written, index }) => ({
    text: written.replace(new RegExp(QUOTED, "g"), (quoted) => quoted.slice(1, -1)),
    start: offset + index,
    end: offset + index + written.length,
    isQuoted: /^(["']).*\1$/s.test(written),
  }));
}

/** How many words come before the program itself: 2 in `cross-env A=1 tsc`. */
function launcherLength(texts: readonly string[]): number {
  let at = 0;
  for (let word = texts[at]; word !== undefined; word = texts[++at]) {
    const rest = texts.slice(at);
    const handover = rest.findIndex((one) => (word === "nodemon" ? /^(--exec|-x)$/ : /^--$/).test(one));
    if (handover > 0 && (word === "nodemon" || LAUNCHER.test(word))) at += handover;
    else if (LAUNCHER_OPTION_WITH_VALUE.test(word) || (word === "bun" && rest[1] === "x")) at++;
    else if (!LAUNCHER.test(word) && !ASSIGNMENT.test(word) && !word.startsWith("-")) break;
  }
  return at;
}

/**
 * The commands of a shell line, such as the two in `rimraf dist && tsc -p .`. Those quoted in `sh -c "…"` count too.
 */
export function commandLinesIn(line: string, offset = 0, outer?: Omit<CommandLine, "words">): CommandLine[] {
  let exported = outer?.env ?? {};
  return [...line.matchAll(COMMAND)].flatMap(({ 0: text, index }) => {
    const all = wordsIn(text, offset + index);
    const texts = all.map((word) => word.text);
    const length = texts[0] === "export" ? texts.length : launcherLength(texts);
    const assigned = texts
      .slice(0, length)
      .map((word) => ASSIGNMENT.exec(word)?.slice(1) as [string, string] | undefined);
    const env = { ...exported, ...Object.fromEntries(assigned.filter((pair) => pair !== undefined)) };
    if (texts[0] === "export") exported = env;

    const context = { env, launcher: [...(outer?.launcher ?? []), ...texts.slice(0, length)] };
    const inside = ({ start, end }: Word): CommandLine[] =>
      commandLinesIn(line.slice(start - offset + 1, end - offset - 1), start + 1, context);
    const [head, ...rest] = all.slice(length);
    if (!head) return [];
    if (head.isQuoted && head.text.includes(" ")) {
      // nodemon adds its file to the command that it is given.
      const lines = inside(head);
      return lines.map((one) => (one === lines.at(-1) ? { ...one, words: [...one.words, ...rest] } : one));
    }
    const nested = RUNS_QUOTED_COMMANDS.test(head.text) ? rest.filter(({ isQuoted }) => isQuoted) : [];
    return [{ ...context, words: [head, ...rest] }, ...nested.flatMap(inside)];
  });
}
