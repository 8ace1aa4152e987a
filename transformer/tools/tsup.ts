import path from "node:path";
import type { UnpluginOptions } from "unplugin";
import { withSlashes } from "../session/file-names.js";
import type { SessionPool } from "../session/session-pool.js";

type Build = Parameters<NonNullable<NonNullable<UnpluginOptions["esbuild"]>["setup"]>>[0];

const RESOLVING = Symbol("cyclesafe");

/** What the esbuild plugin has to add when tsup runs it. tsup is known by the plugins that it puts before ours. */
export function adaptToTsup(build: Build, pool: SessionPool): void {
  const names = (build.initialOptions.plugins ?? []).map(({ name }) => name);
  if (!names.includes("modify-options")) return;

  // Its watcher ignores all files but those that the metafile lists.
  build.onEnd(({ metafile }) => {
    if (!metafile) return;
    for (const input of pool.inputs)
      metafile.inputs[withSlashes(path.relative(".", input))] ??= { bytes: 0, imports: [] };
  });

  // Under `emitDecoratorMetadata`, tsup sends every path that ends in .ts to SWC. Adding a query keeps ours away from
  // it.
  if (!names.includes("swc")) return;
  build.onResolve({ filter: /./ }, async ({ path: request, kind, importer, resolveDir, pluginData }) => {
    if (pluginData === RESOLVING) return undefined;
    const found = await build.resolve(request, { kind, importer, resolveDir, pluginData: RESOLVING });
    const isOurs = !found.external && pool.snapshotWith(found.path)?.stampOf(withSlashes(found.path));
    return isOurs ? { path: `${found.path}?v=cyclesafe` } : undefined;
  });
}
