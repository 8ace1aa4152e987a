import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import path from "node:path";
import { isInstalled, packageOf } from "../../src/analysis/compiler/packages.js";
import { hash } from "../fingerprint.js";

/** On a disk with a coarse clock, a file can change again within this many milliseconds and keep its timestamp. */
const SETTLES_IN = 2000;

function statsOf(name: string): Stats | undefined {
  try {
    return statSync(name, { throwIfNoEntry: false });
  } catch {
    // A part of the path is a file, or cannot be entered.
    return undefined;
  }
}

/** Changes when the file is written. Empty if there is none. */
export function fileStamp(fileName: string, stats = statsOf(fileName)): string {
  return stats?.isFile() ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}

const hashes = new Map<string, { readonly stamp: string; readonly hash: string }>();

function contentOf(fileName: string): string {
  const stats = statsOf(fileName);
  const stamp = fileStamp(fileName, stats);
  if (!stats || !stamp || isInstalled(fileName)) return stamp;
  const known = hashes.get(fileName);
  if (known?.stamp === stamp) return known.hash;
  const fresh = { stamp, hash: hash(readFileSync(fileName, "utf8")) };
  if (Date.now() - stats.ctimeMs > SETTLES_IN) hashes.set(fileName, fresh);
  return fresh.hash;
}

/** What is in a folder, with links followed. */
export function entriesOf(directory: string): { files: string[]; directories: string[] } {
  const files: string[] = [];
  const directories: string[] = [];
  for (const entry of statsOf(directory)?.isDirectory() ? readdirSync(directory, { withFileTypes: true }) : []) {
    const target = entry.isSymbolicLink() ? statsOf(path.join(directory, entry.name)) : entry;
    if (target) (target.isDirectory() ? directories : files).push(entry.name);
  }
  return { files: files.sort(), directories: directories.sort() };
}

/** What the compiler can ask about a path. */
const QUESTIONS = {
  content: contentOf,
  kind(name: string): string {
    const stats = statsOf(name);
    return stats ? (stats.isDirectory() ? "folder" : "file") : "";
  },
  target: (name: string): string => (statsOf(name) ? realpathSync.native(name) : ""),
  listing(directory: string): string {
    const { files, directories } = entriesOf(directory);
    return hash(
      directories,
      files.filter((name) => /\.[cm]?[jt]sx?$/.test(name)),
    );
  },
};

export type Question = keyof typeof QUESTIONS;
export type Observation = readonly [question: Question, path: string, answer: string];

function answerTo(question: Question, name: string): string {
  try {
    return QUESTIONS[question](name);
  } catch {
    // To the compiler, what cannot be read is not there.
    return "";
  }
}

/**
 * Records every question that a compilation asked of the disk. As long as the answers are the same, so is its output.
 */
export class Observations {
  readonly #all = new Map<string, Observation>();
  readonly #sources: Observation[] = [];
  #dependencies: string[] | undefined;

  constructor(saved: readonly Observation[] = []) {
    for (const observation of saved) this.#add(observation);
  }

  /** Call it before the compiler reads, so that an edit in between is seen as a change. */
  note(question: Question, name: string): void {
    if (!this.#all.has(`${question} ${name}`)) this.#add([question, name, answerTo(question, name)]);
  }

  /** The sources and configs that were read, apart from installed packages. */
  get sources(): string[] {
    return this.#sources.map(([, name]) => name);
  }

  /** The sources, and for each installed package that was read, a file that changes with its version. */
  get dependencies(): readonly string[] {
    if (!this.#dependencies) {
      const installed = this.toJSON().flatMap(([question, name, answer]) => {
        if (question !== "content" || !answer || !isInstalled(name)) return [];
        // A folder such as node_modules/.prisma is generated and has no version, so depend on the file itself.
        if (/\/node_modules\/\.(?!.*\/node_modules\/)/.test(name)) return name;
        return `${packageOf(name).directory}/package.json`;
      });
      this.#dependencies = [...this.sources, ...[...new Set(installed)].filter((name) => fileStamp(name))];
    }
    return this.#dependencies;
  }

  /** The observations whose answers have changed. Checking only `"sources"` is much quicker. */
  changes(scope: "all" | "sources"): Observation[] {
    const observations = scope === "all" ? this.toJSON() : this.#sources;
    return observations.filter(([question, name, answer]) => answerTo(question, name) !== answer);
  }

  hasChanged(fileName: string): boolean {
    const observation = this.#all.get(`content ${fileName}`);
    return observation !== undefined && answerTo("content", fileName) !== observation[2];
  }

  /** The same questions, with their current answers. */
  renewed(): Observations {
    return new Observations(this.toJSON().map(([question, name]) => [question, name, answerTo(question, name)]));
  }

  toJSON(): Observation[] {
    return [...this.#all.values()];
  }

  #add(observation: Observation): void {
    const [question, name, answer] = observation;
    this.#all.set(`${question} ${name}`, observation);
    this.#dependencies = undefined;
    if (question === "content" && answer && !isInstalled(name)) this.#sources.push(observation);
  }
}
