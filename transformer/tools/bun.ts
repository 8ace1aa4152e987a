import { readFileSync } from "node:fs";
import { setupErrors } from "../../src/diagnostics/setup.js";
import { Store } from "../session/store.js";
import { buildError } from "../supported.js";

/* The little that is needed of Bun's types. */

interface Contents {
  readonly contents: string;
  readonly loader: "js" | "jsx" | "ts" | "tsx";
}

interface Builder {
  onLoad(options: { filter: RegExp }, load: (file: { path: string }) => Contents | undefined): unknown;
}

export interface BunPlugin {
  readonly name: string;
  setup(build: Builder): void;
}

const OWN_SOURCE = /^(?!.*[/\\]node_modules[/\\]).*\.([cm]?ts|tsx)$/;

/** For `Bun.build`, and for the pages that `Bun.serve` bundles. */
export function bunBuildPlugin(tsconfig: string | undefined): BunPlugin {
  const store = new Store({ dialect: "bun", tsconfig });
  return pluginThat((fileName) => {
    store.refresh();
    return compiled(store, fileName);
  });
}

/** For `bun run` and `bun test`. */
export function bunRuntimePlugin(): BunPlugin {
  const isWatching = process.execArgv.some((flag) => flag === "--watch" || flag === "--hot");
  const store = new Store({ dialect: "bun" }, isWatching ? watch : undefined);
  const isOld = (process.versions.bun ?? "").localeCompare("1.5", "en", { numeric: true }) < 0;
  const loaded = new Set<string>();
  return pluginThat((fileName) => {
    // `--hot` loads all files again in the same process, and stops watching the one that changed.
    if (isWatching && loaded.has(fileName)) {
      loaded.clear();
      watch(store.observations.sources);
      store.refresh();
    }
    loaded.add(fileName);
    return isOld ? forOldBun(compiled(store, fileName), fileName) : compiled(store, fileName);
  });
}

function pluginThat(load: (fileName: string) => Contents | undefined): BunPlugin {
  return { name: "cyclesafe", setup: (build) => void build.onLoad({ filter: OWN_SOURCE }, ({ path }) => load(path)) };
}

function compiled(store: Store, fileName: string): Contents | undefined {
  const output = store.outputOf(fileName);
  return output && { contents: output.code, loader: fileName.endsWith("x") ? "jsx" : "js" };
}

/** Before Bun 1.5, a plugin must return every file that it matches, and that runs as an ES module with no `exports`. */
function forOldBun(output: Contents | undefined, fileName: string): Contents {
  const given = output ?? { contents: readFileSync(fileName, "utf8"), loader: fileName.endsWith("x") ? "tsx" : "ts" };
  if (/^(module\.exports(\.\w+)?|exports\.\w+|export)\s*=/m.test(given.contents))
    throw buildError(setupErrors.commonJsInOldBun(fileName));
  return given;
}

/**
 * Bun watches only the files that it reads itself. Importing each as text adds files of types, and those that we
 * compile.
 */
function watch(files: readonly string[]): void {
  for (const file of files) import(`${file}?cyclesafe`, { with: { type: "text" } }).catch(() => undefined);
}
