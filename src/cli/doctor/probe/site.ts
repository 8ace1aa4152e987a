import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { CliError } from "../../exit.js";
import { installed } from "../../project/installed.js";
import { isFile, upwards, type Workspace } from "../../project/workspace.js";

const TIME_LIMIT = 180_000;

/** What a tool printed when it failed, or why it could not start. */
export class ProbeFailure extends Error {}

export interface Launch {
  /** The default is the package's root, where scripts run. */
  readonly cwd?: string;
  /** As a script assigns them, so they may hold `$NAME`. */
  readonly env?: Readonly<Record<string, string>>;
  readonly nodeArgs?: readonly string[];
}

/** A temporary folder in the package, and the project's own tools to run on it. Each run gives what it printed. */
export class Site {
  readonly workspace: Workspace;
  readonly folder: string;

  constructor(workspace: Workspace, folder: string) {
    this.workspace = workspace;
    this.folder = folder;
  }

  /** The path of one of its files, from the package's root. */
  nameOf(name: string): string {
    return `./${this.workspace.nameOf(path.join(this.folder, name))}`;
  }

  write(files: Readonly<Record<string, string>>): void {
    for (const [name, text] of Object.entries(files)) {
      const file = path.join(this.folder, name);
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
  }

  /** Runs a command of an installed package. */
  tool(name: string, program: string, args: readonly string[], launch: Launch = {}): string {
    const found = installed(name, this.workspace.root);
    const bin = typeof found?.bin === "string" ? found.bin : found?.bin?.[program];
    if (!found || bin === undefined) throw new ProbeFailure(`${name} is not installed.`);
    return this.node([path.join(found.directory, bin), ...args], launch);
  }

  node(args: readonly string[], launch: Launch = {}): string {
    return this.program(
      process.versions.bun ? "node" : process.execPath,
      [...(launch.nodeArgs ?? []), ...args],
      launch,
    );
  }

  /** Runs what a build wrote. */
  output(name: string): string {
    const file = path.join(this.folder, name);
    if (!isFile(file)) throw new ProbeFailure(`The build wrote no ${name}.`);
    // Output that is meant for a bundler need not match the "type" of its package.
    const type = /^(import|export)\b/m.test(readFileSync(file, "utf8")) ? "module" : "commonjs";
    writeFileSync(path.join(path.dirname(file), "package.json"), JSON.stringify({ type }));
    return this.node([file]);
  }

  program(program: string, args: readonly string[], { cwd = this.workspace.root, env }: Launch = {}): string {
    const { status, signal, error, stdout, stderr } = spawnSync(program, args.map(expanded), {
      cwd,
      env: this.#environment(env),
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe"],
      timeout: TIME_LIMIT,
      maxBuffer: Infinity,
    });
    if (signal === "SIGINT") throw new CliError("Interrupted.");
    if (error)
      throw new ProbeFailure(error.message.includes("ENOENT") ? `${program} is not installed.` : error.message);
    const printed = stripVTControlCharacters(stdout + stderr);
    if (status !== 0) throw new ProbeFailure(printed);
    return printed;
  }

  #environment(assigned: Launch["env"] = {}): NodeJS.ProcessEnv {
    const own = Object.fromEntries(Object.entries(assigned).map(([name, value]) => [name, expanded(value)]));
    const tools = [...upwards(this.workspace.root)].map((folder) => path.join(folder, "node_modules/.bin"));
    return {
      ...process.env,
      ...own,
      PATH: [...tools, process.env.PATH].join(path.delimiter),
      // Yarn's Plug'n'Play depends on what is there already.
      NODE_OPTIONS: [process.env.NODE_OPTIONS, own.NODE_OPTIONS].join(" ").trim(),
    };
  }
}

/** Does the work in a new site, and removes that afterwards. */
export function atSite<Result>(workspace: Workspace, work: (site: Site) => Result): Result {
  const folder = mkdtempSync(path.join(workspace.root, "cyclesafe-probe-"));
  // Ctrl+C ends the tool. We ignore it ourselves, so that we can still remove the folder.
  const survive = (): undefined => undefined;
  process.on("SIGINT", survive);
  try {
    return work(new Site(workspace, folder));
  } finally {
    rmSync(folder, { recursive: true, force: true });
    process.off("SIGINT", survive);
  }
}

function expanded(word: string): string {
  return word.replace(
    /\$(?:(\w+)|\{(\w+)(?::?-([^}]*))?\})/g,
    (_, bare?: string, braced?: string, fallback?: string) => {
      return process.env[bare ?? braced ?? ""] ?? fallback ?? "";
    },
  );
}
