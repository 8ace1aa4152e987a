import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { hash } from "../fingerprint.js";
import { compiler } from "../load.js";
import { buildError } from "../supported.js";
import { findCompiler } from "../typescript/find.js";
import type { Batch, Outputs, Settings } from "./batch.js";
import { cacheDirectoryFor, replaceFile } from "./cache.js";
import { isTypeScriptSource, withSlashes } from "./file-names.js";
import type { Format } from "./formats.js";
import { fileStamp, type Observation, Observations } from "./observations.js";
import type { Output } from "./snapshot.js";

interface Saved {
  readonly observations: readonly Observation[];
  readonly outputs: Partial<Record<Format, Outputs>>;
}

/** Sources are checked for changes on every call, but packages and folders only after this many milliseconds. */
const FULL_CHECK_AFTER = 1000;

/**
 * A disk cache of compiled files, for tools that have no hook for the start of a build, or that run in many processes.
 * It also saves the `Observations`, so a later process can tell whether the files are still valid without loading the
 * compiler.
 */
export class Store {
  readonly #settings: Settings;
  readonly #watch: ((files: readonly string[]) => void) | undefined;
  readonly #watched = new Set<string>();
  #observations = new Observations();
  #outputs: Saved["outputs"] = {};
  #errors = "";
  #batch: Batch | undefined;
  #checkedAt = Date.now();
  /**
   * The cache files. `shared` is for the project as its tsconfig lists it. `own` is for the project plus this process's
   * entry file, where the tsconfig leaves that out.
   */
  #places: { readonly directory: string; readonly own: string; shared: string } | undefined;

  /** `watch` is called once with each source file that an output or an error depends on. */
  constructor(settings: Settings, watch?: (files: readonly string[]) => void) {
    this.#settings = { ...settings, tsconfig: settings.tsconfig && path.resolve(settings.tsconfig) };
    this.#watch = watch;
  }

  /** What the outputs and errors so far depend on. */
  get observations(): Observations {
    return this.#observations;
  }

  /** The file as JavaScript, if there is anything to rewrite in it. Throws the errors of its project. */
  outputOf(file: string, format: Format = "bundled"): Output | undefined {
    const fileName = withSlashes(file);
    if (!isTypeScriptSource(fileName)) return undefined;
    if (!this.#knows(fileName, format) || this.#observations.hasChanged(fileName)) {
      try {
        this.#update(fileName, format);
      } finally {
        this.#report();
      }
    }
    if (this.#errors) throw buildError(this.#errors);
    return this.#outputs[format]?.[fileName] ?? undefined;
  }

  /** Drops outputs that are out of date. It is quick enough for a watching tool to call before each file. */
  refresh(): void {
    const isDue = Date.now() - this.#checkedAt > FULL_CHECK_AFTER;
    if (isDue || this.#observations.changes("sources").length > 0) this.#dropIfChanged();
  }

  #knows(fileName: string, format: Format): boolean {
    return this.#errors !== "" || this.#outputs[format]?.[fileName] !== undefined;
  }

  #update(fileName: string, format: Format, triesLeft = 3): void {
    this.#dropIfChanged();
    if (!this.#places) this.#open(fileName);
    if (this.#knows(fileName, format)) return;
    this.#compile(fileName, format);
    // A file was edited while we compiled. Compile again, since the watcher starts only afterwards and would miss it.
    if (triesLeft > 0 && this.#observations.changes("sources").length > 0)
      this.#update(fileName, format, triesLeft - 1);
  }

  #report(): void {
    const unwatched = this.#observations.sources.filter((name) => !this.#watched.has(name));
    for (const name of unwatched) this.#watched.add(name);
    if (unwatched.length > 0) this.#watch?.(unwatched);
  }

  #dropIfChanged(): void {
    const changes = this.#observations.changes("all");
    this.#checkedAt = Date.now();
    if (changes.length === 0) return;
    this.#outputs = {};
    this.#errors = "";
    // If only sources changed, keep the batch: its session notices edits, and reuses the files that it has parsed.
    if (!changes.every(([question, name]) => question === "content" && isTypeScriptSource(name)))
      this.#batch = undefined;
    this.#observations = this.#batch ? this.#observations.renewed() : new Observations();
    if (!this.#batch) this.#places = undefined;
  }

  #open(fileName: string): void {
    const directory = nearestProject(path.dirname(fileName));
    const code = fileURLToPath(new URL("compiler.cjs", import.meta.url));
    const key = [this.#settings, code, fileStamp(code), findCompiler(directory)];
    const placeOf = (name: string): string => path.join(cacheDirectoryFor(directory), `${hash(key, name)}.json`);
    const places = (this.#places = { directory, own: placeOf(fileName), shared: placeOf(directory) });

    for (const place of [places.own, places.shared]) {
      const saved = read(place);
      const observations = new Observations(saved?.observations);
      if (!saved || observations.changes("all").length > 0) continue;
      const hasFile = Object.values(saved.outputs).some((outputs) => fileName in outputs);
      if (!hasFile || place === places.own) places.shared = places.own;
      if (!hasFile) continue;
      this.#observations = observations;
      this.#outputs = saved.outputs;
      return;
    }
  }

  #compile(fileName: string, format: Format): void {
    const batch = (this.#batch ??= compiler(this.#places?.directory).createBatch(this.#settings));
    const outputs = (this.#outputs[format] ??= {});
    this.#errors = batch.compile(fileName, format, outputs, this.#observations);
    this.#checkedAt = Date.now();
    const place = this.#places?.[batch.hasExtraRoots ? "own" : "shared"];
    if (place && !this.#errors)
      replaceFile(place, JSON.stringify({ observations: this.#observations, outputs: this.#outputs }));
  }
}

function nearestProject(start: string): string {
  for (let directory = start; directory !== path.dirname(directory); directory = path.dirname(directory))
    if (existsSync(path.join(directory, "tsconfig.json"))) return directory;
  return process.cwd();
}

function read(place: string): Saved | undefined {
  try {
    return JSON.parse(readFileSync(place, "utf8")) as Saved;
  } catch {
    // The cache is missing or damaged, so compile afresh.
    return undefined;
  }
}
