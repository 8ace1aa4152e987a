import path from "node:path";
import ts from "typescript";
import type { UnpluginBuildContext, UnpluginContext, UnpluginOptions } from "unplugin";
import { setupErrors } from "../../src/diagnostics/setup.js";
import { withSlashes } from "../session/file-names.js";
import type { Output } from "../session/snapshot.js";
import { SessionPool } from "../session/session-pool.js";
import { buildError } from "../supported.js";
import { adaptToTsup } from "./tsup.js";
import { viteHooks } from "./vite.js";
import { type Compiler, webpackHooks } from "./webpack.js";

export interface Bundler {
  readonly framework: string;
  readonly webpack?: { readonly compiler: Compiler };
}

const GENERATED = /cyclesafe\.generated\.[\da-f]{16}\.mjs$/;
const SOURCE = /\.([cm]?ts|tsx)($|\?)/;

/** Any other query, such as Vite's `?raw`, asks for something else than the file's code. */
const CODE_QUERY = /\?(worker_file|[tv]=).*$/;

/**
 * Compiles the files that have something to rewrite as they are loaded, and leaves all others to the bundler's own
 * handling of TypeScript.
 */
export function createPlugin(tsconfig: string | undefined, { framework, webpack }: Bundler): UnpluginOptions {
  const virtual = new Map<string, string>();
  const pool = new SessionPool(webpack ? "cache" : virtual, tsconfig);
  /** The stamp under which each file was last loaded. */
  const loaded = new Map<string, string>();
  const watched = new Set<string>();
  let devWatcher: ((fileName: string) => void) | undefined;
  let reported = "";

  function load(this: UnpluginBuildContext & UnpluginContext, id: string): Output | string | undefined {
    const fileName = withSlashes(id).replace(CODE_QUERY, "");
    const snapshot = pool.snapshotWith(fileName);
    if (!snapshot) return virtual.get(fileName);
    const { errors } = snapshot;
    const output = errors ? undefined : snapshot.emit(fileName);
    loaded.set(fileName, snapshot.stampOf(fileName));

    // Bundlers do not watch files that hold only types, so add them. esbuild accepts them only along with code or an
    // error.
    if (!webpack && (framework !== "esbuild" || output || errors)) {
      for (const input of pool.inputs.filter((one) => !watched.has(one))) {
        watched.add(input);
        if (devWatcher) devWatcher(input);
        else this.addWatchFile(input);
      }
    }
    // These two go on after an error, and would repeat it for each file.
    if (!errors || (errors === reported && (webpack || framework === "esbuild"))) return output;
    reported = errors;
    if (framework !== "esbuild") throw buildError(errors);
    this.error(errors);
    return "";
  }

  function transform(this: UnpluginBuildContext & UnpluginContext, code: string, id: string): ReturnType<typeof load> {
    // A pass that makes only declarations has emptied the file.
    const output = /^export \{ ?\};?$/.test(code) ? undefined : load.call(this, id);
    if (typeof output === "object" && code.trim() !== ts.sys.readFile(output.map.sources[0] ?? id)?.trim())
      throw buildError(setupErrors.changedSource(id));
    return output;
  }

  function startBuild(): void {
    pool.invalidate();
    watched.clear();
    reported = "";
  }

  if (webpack) {
    const hooks = webpackHooks(webpack.compiler, pool, startBuild);
    return { name: "cyclesafe", load: { filter: { id: SOURCE }, handler: load }, ...hooks };
  }
  const common = {
    name: "cyclesafe",
    enforce: "pre",
    buildStart: startBuild,
    resolveId: {
      filter: { id: GENERATED },
      handler: (id: string) => [...virtual.keys()].find((known) => path.basename(known) === path.basename(id)),
    },
  } satisfies UnpluginOptions;
  if (framework === "rolldown") {
    // tsdown makes declarations from the text that is loaded, so that has to keep its types.
    return {
      ...common,
      load: { filter: { id: GENERATED }, handler: load },
      transform: { filter: { id: SOURCE }, handler: transform },
    };
  }
  return {
    ...common,
    load: { filter: { id: [SOURCE, GENERATED] }, handler: load },
    esbuild: {
      setup: (build) => {
        adaptToTsup(build, pool);
      },
    },
    // Runs before @rollup/plugin-typescript, which loads files too.
    rollup: { load: { order: "pre", handler: load } },
    vite: viteHooks(pool, loaded, (watch) => (devWatcher = watch)),
  };
}
