import path from "node:path";
import type { UnpluginContextMeta, UnpluginOptions } from "unplugin";
import { isTypeScriptSource, Workspace } from "../session/workspace.js";
import { withSlashes } from "../specifiers.js";
import { buildError } from "../supported.js";
import { viteHooks } from "./vite.js";
import { webpackHooks } from "./webpack.js";

const GENERATED = /cyclesafe\.generated\.[\da-f]{16}\.[cm]js$/;

/** Any other query, such as Vite's `?raw`, asks for something else than the file's code. */
const CODE_QUERY = /\?(worker_file|[tv]=).*$/;

/**
 * Compiles the files that have something to rewrite as they are loaded, and leaves all others to the bundler's own
 * handling of TypeScript.
 */
export function createPlugin(tsconfig: string | undefined, meta: UnpluginContextMeta): UnpluginOptions {
  const virtual = new Map<string, string>();
  const workspace = new Workspace(meta.framework === "webpack" ? "cache" : virtual, tsconfig);
  /** The stamp under which each file was last loaded. */
  const loaded = new Map<string, string>();
  const fileOf = (id: string): string => withSlashes(id).replace(CODE_QUERY, "");
  const stampOf = (fileName: string): string => workspace.snapshotWith(fileName)?.stampOf(fileName) ?? "";
  const watched = new Set<string>();
  let isServing = false;
  let reported = "";

  const plugin: UnpluginOptions = {
    name: "cyclesafe",
    enforce: "pre",
    loadInclude: (id) => virtual.has(fileOf(id)) || isTypeScriptSource(fileOf(id)),
    load(id) {
      const fileName = fileOf(id);
      if (virtual.has(fileName)) return virtual.get(fileName);
      const snapshot = workspace.snapshotWith(fileName);
      if (!snapshot) return undefined;
      loaded.set(fileName, snapshot.stampOf(fileName));
      const output = snapshot.errors ? undefined : snapshot.emit(fileName);
      // A bundler does not watch files that hold only types. esbuild takes a list only along with code or an error.
      if (!isServing && meta.framework !== "webpack" && (output ?? snapshot.errors)) {
        for (const input of workspace.inputs.filter((one) => !watched.has(one))) {
          watched.add(input);
          this.addWatchFile(input);
        }
      }
      // These two go on after an error, and would repeat it for each file.
      const goesOn = meta.framework === "esbuild" || meta.framework === "webpack";
      if (!snapshot.errors || (goesOn && reported === snapshot.errors)) return output;
      reported = snapshot.errors;
      if (meta.framework !== "esbuild") throw buildError(reported);
      this.error(reported);
      return "";
    },
  };
  const startBuild = (): void => {
    workspace.invalidate();
    watched.clear();
    reported = "";
  };

  if (meta.framework === "webpack") {
    return { ...plugin, ...webpackHooks(meta.webpack.compiler, workspace, startBuild) };
  }
  return {
    ...plugin,
    buildStart: startBuild,
    resolveId: {
      filter: { id: GENERATED },
      handler: (id) => [...virtual.keys()].find((known) => path.basename(known) === path.basename(id)),
    },
    // Runs before @rollup/plugin-typescript, which loads files too.
    rollup: { load: { order: "pre", handler: plugin.load as never } },
    vite: viteHooks(workspace, loaded, stampOf, () => (isServing = true)),
  };
}
