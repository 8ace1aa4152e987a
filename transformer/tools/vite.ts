import type { UnpluginOptions } from "unplugin";
import { withSlashes } from "../session/file-names.js";
import type { SessionPool } from "../session/session-pool.js";

/** Hot reload, and Vitest's watch mode. `loaded` has the stamp under which each file was last served. */
export function viteHooks(
  pool: SessionPool,
  loaded: ReadonlyMap<string, string>,
  onServe: (watch: (fileName: string) => void) => void,
): UnpluginOptions["vite"] {
  const isStale = (fileName: string, stamp: string): boolean => {
    try {
      return (pool.snapshotWith(fileName)?.stampOf(fileName) ?? stamp) !== stamp;
    } catch {
      // The tsconfig is broken, which loading the file will report.
      return true;
    }
  };

  return {
    // Vite's scan of the sources cannot see this import, and would reload the page on finding it.
    config: () => ({ optimizeDeps: { include: ["cyclesafe", "cyclesafe/internal"] } }),
    configureServer({ watcher }) {
      // `addWatchFile` would make each file an import, and every edit a reload of all.
      onServe((fileName) => void watcher.add(fileName));
      watcher.on("all", (_event, changed) => {
        if (!/\.([cm]?ts|tsx|json)$/.test(changed)) return;
        pool.invalidate();
        for (const [fileName, stamp] of loaded) {
          if (fileName === withSlashes(changed) || !isStale(fileName, stamp)) continue;
          // Told that the file has changed, Vite updates the page and Vitest runs the tests that import it.
          watcher.emit("change", fileName);
        }
      });
    },
  };
}
