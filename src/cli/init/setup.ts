import { ConfigFile } from "../config/config-file.js";
import { CannotEdit, type Span } from "../config/syntax.js";
import type { Location } from "../project/locate.js";
import { commandsOf, type Line, optionOf, type ScriptCommand } from "../project/scripts.js";
import { projectsOf } from "../project/tsconfig.js";
import { isFile, type Workspace } from "../project/workspace.js";

export type ToolName =
  | "tspc"
  | "Nest CLI"
  | "Nest CLI with webpack"
  | "Nest CLI with Rspack"
  | "Jest"
  | "ts-node"
  | "tsx"
  | "Node"
  | "Bun"
  | "Bun's bundler"
  | "Next.js"
  | "Vite"
  | "Vitest"
  | "Rollup"
  | "webpack"
  | "Rspack"
  | "Rolldown"
  | "tsdown"
  | "tsup"
  | "esbuild";

/** A tool that turns the project's TypeScript into JavaScript. */
export interface Build {
  readonly tool: ToolName;
  /** The file that configures it. */
  readonly config: string;
  /** The command that runs it, where that decides how it compiles. */
  readonly command?: ScriptCommand;
  /** For a runner: whether it gets generated code only through cyclesafe/register. */
  readonly needsHook?: boolean;
}

/** What runs the lint rules. */
export interface Linter {
  readonly tool: "ESLint" | "oxlint" | "check";
  /** Its config, which may be one to create or to convert. */
  readonly config: string;
}

/** A package that the project has to have in a version that works. */
export type Need = "typescript" | "ts-patch" | "eslint" | "typescript-eslint" | "oxlint";

/** A change that is left to the user. */
export interface Task {
  readonly file: string;
  /** Why it was not made, as a clause. */
  readonly reason: string;
  readonly instruction: string;
}

/** What the steps find out about a project, and the edits that they would make to it. */
export class Setup {
  readonly workspace: Workspace;
  readonly tsconfig: string;
  /** The commands in package.json's scripts, before any edit. */
  readonly commands: readonly ScriptCommand[];
  readonly builds: Build[] = [];
  /** Every tsconfig that a tool starts from. */
  readonly tsconfigs = new Set<string>();
  /** The tools' packages that the edits rely on. */
  readonly needs = new Set<Need>();
  linter: Linter | undefined;
  readonly tasks: Task[] = [];
  /** Things that may or may not be a problem, which only the user can tell. */
  readonly warnings: string[] = [];
  readonly #lineEdits = new Map<string, (Span & { readonly text: string })[]>();

  constructor({ workspace, tsconfig }: Location) {
    this.workspace = workspace;
    this.tsconfig = tsconfig;
    this.commands = commandsOf(workspace);
    this.tsconfigs.add(tsconfig);
  }

  /** Every tsconfig that is compiled, referenced ones included. */
  projects(): string[] {
    return [...new Set([...this.tsconfigs].flatMap((tsconfig) => projectsOf(this.workspace, tsconfig)))];
  }

  commandsNamed(...programs: readonly string[]): ScriptCommand[] {
    return this.commands.filter(({ program }) => programs.includes(program));
  }

  /** The first command that runs the program with that config: by name, or else by default. */
  commandFor(program: string, config: string): ScriptCommand | undefined {
    const configOf = (command: ScriptCommand): string | undefined => optionOf(command, "--config", "-c");
    const commands = this.commandsNamed(program);
    return (
      commands.find((command) => this.workspace.nameOf(configOf(command) ?? "") === config) ??
      commands.find((command) => configOf(command) === undefined)
    );
  }

  /** The config files of a tool: those with its usual names, and those that scripts give it. */
  configsOf(program: string, usualNames: readonly string[]): string[] {
    const named = this.commandsNamed(program).flatMap((command) => optionOf(command, "--config", "-c") ?? []);
    const files = [...usualNames, ...named].map((name) => this.workspace.nameOf(name));
    return [...new Set(files)].filter((name) => this.workspace.owns(name) && isFile(this.workspace.resolve(name)));
  }

  /** Replaces part of a shell line. Positions are those from before any edit, so steps need not know of each other. */
  editLine({ file, path, text: original }: Line, span: Span, text: string): void {
    const key = JSON.stringify([file, path]);
    const edits = this.#lineEdits.get(key) ?? [];
    // Several scripts can share the line in nodemon's config.
    if (edits.some((other) => other.start === span.start && other.text === text)) return;
    this.#lineEdits.set(key, [...edits, { ...span, text }]);
    const edited = [...edits, { ...span, text }]
      .sort((a, b) => a.start - b.start)
      .reduceRight((line, edit) => line.slice(0, edit.start) + edit.text + line.slice(edit.end), original);
    const config = new ConfigFile(this.workspace, file);
    config.set(path, edited);
    config.save();
  }

  addScript(name: string, text: string): void {
    this.attempt("package.json", `Add the script "${name}": "${text}".`, () => {
      const packageJson = new ConfigFile(this.workspace, "package.json");
      packageJson.set([0, "scripts", name], text);
      packageJson.save();
    });
  }

  /** Makes an edit. One that turns out to be impossible becomes a task for the user. */
  attempt(file: string, instruction: string, edit: () => void): void {
    try {
      edit();
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      this.leave(file, error.message, instruction);
    }
  }

  /** Reports a script that cannot use cyclesafe: as a task for `build` and `start`, and as a warning for any other. */
  leaveScript(script: string, reason: string, instruction: string): void {
    if (script === "build" || script === "start") this.leave("package.json", reason, instruction);
    else this.warnings.push(`The script "${script}" gives no generated serializers: ${reason}.`);
  }

  leave(file: string, reason: string, instruction: string): void {
    const task = { file: this.workspace.nameOf(file), reason, instruction };
    if (!this.tasks.some((other) => JSON.stringify(other) === JSON.stringify(task))) this.tasks.push(task);
  }
}

/** `vite.config` with each extension that a config can have. */
export function scriptNames(stem: string): string[] {
  return ["js", "mjs", "cjs", "ts", "mts", "cts"].map((extension) => `${stem}.${extension}`);
}
