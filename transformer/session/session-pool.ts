import path from "node:path";
import ts from "typescript";
import { pluginEntry } from "../../src/analysis/annotations/config.js";
import { isInstalled } from "../../src/analysis/compiler/packages.js";
import { setupErrors } from "../../src/diagnostics/setup.js";
import { remember } from "../../src/shared/memo.js";
import { buildError } from "../supported.js";
import type { Destination } from "./delivery.js";
import type { Dialect } from "./dialects.js";
import { isTypeScriptSource, withSlashes } from "./file-names.js";
import { mayUseCyclesafe } from "./mentions.js";
import { Session } from "./session.js";
import type { Snapshot } from "./snapshot.js";
import { projectsAt } from "./tsconfig.js";

/** Finds the project of each file that a tool asks for. One build can span several. */
export class SessionPool {
  readonly #destination: Destination;
  readonly #configPath: string | undefined;
  readonly #dialect: Dialect;
  readonly #sessions = new Map<string, Session>();
  readonly #projects = new Map<string, ReturnType<typeof projectsAt>>();

  constructor(destination: Destination, configPath?: string, dialect: Dialect = "bundler") {
    this.#destination = destination;
    this.#dialect = dialect;
    this.#configPath = configPath && withSlashes(path.resolve(configPath));
  }

  /** The files that answers were made from, apart from installed packages. */
  get inputs(): string[] {
    const all = [...this.#sessions.values()].flatMap(({ inputs }) => inputs);
    return [...new Set(all)].filter((fileName) => !isInstalled(fileName));
  }

  get hasExtraRoots(): boolean {
    return [...this.#sessions.values()].some(({ hasExtraRoots }) => hasExtraRoots);
  }

  /** Makes the next call check the disk for changes. */
  invalidate(): void {
    this.#projects.clear();
    for (const session of this.#sessions.values()) session.invalidate();
  }

  /** Undefined for a file that is not ours to compile. */
  snapshotWith(file: string): Snapshot | undefined {
    const fileName = withSlashes(file);
    if (!isTypeScriptSource(fileName) || !ts.sys.fileExists(fileName)) return undefined;
    const session = this.#sessionOf(fileName);
    if (!session && mayUseCyclesafe(ts.sys.readFile(fileName) ?? "")) {
      throw buildError(setupErrors.missingTsconfig(fileName));
    }
    return session?.snapshotWith(fileName);
  }

  /** The files that are compiled in the same snapshot as that one. */
  filesBeside(fileName: string): string[] {
    const session = this.#sessionOf(fileName);
    return (session?.files ?? []).filter((one) => isTypeScriptSource(one) && this.#sessionOf(one) === session);
  }

  #sessionOf(fileName: string): Session | undefined {
    if (this.#configPath !== undefined) return this.#session(this.#configPath);
    const nearest = ts.findConfigFile(path.posix.dirname(fileName), (name) => ts.sys.fileExists(name));
    const projects = nearest === undefined ? [] : remember(this.#projects, nearest, () => projectsAt(nearest));
    const configured = projects.filter(({ config }) => pluginEntry(config.options));
    // A library that has no plugin entry is compiled under the config of the project that imports it.
    const importer = configured.length === 0 && [...this.#sessions.values()].find((one) => one.owns(fileName));
    if (importer) return importer;
    const project =
      [...configured, ...projects].find(({ config }) => config.fileNames.includes(fileName)) ??
      configured[0] ??
      projects[0];
    return project && this.#session(project.configPath);
  }

  #session(configPath: string): Session {
    return remember(this.#sessions, configPath, () => new Session(configPath, this.#destination, this.#dialect));
  }
}
