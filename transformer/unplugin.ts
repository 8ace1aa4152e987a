import { createUnplugin } from "unplugin";
import { compiler } from "./load.js";
import { bunBuildPlugin } from "./tools/bun.js";
import type { Bundler } from "./tools/bundlers.js";
import { rspackPlugin } from "./tools/rspack.js";

interface Options {
  /** The path of the tsconfig to compile with. By default each file has the nearest tsconfig.json. */
  readonly tsconfig?: string;
}

/* Minimal plugin types. The real ones would need every bundler's package to be installed. */

interface RollupPlugin {
  readonly name: string;
}

interface EsbuildPlugin {
  readonly name: string;
  setup(build: unknown): void | Promise<void>;
}

interface WebpackPlugin {
  readonly name: string;
  apply(compiler: unknown): void;
}

interface Plugins {
  readonly vite: (options?: Options) => RollupPlugin;
  readonly rollup: (options?: Options) => RollupPlugin;
  readonly rolldown: (options?: Options) => RollupPlugin;
  readonly esbuild: (options?: Options) => EsbuildPlugin;
  readonly bun: (options?: Options) => EsbuildPlugin;
  readonly webpack: (options?: Options) => WebpackPlugin;
  readonly rspack: (options?: Options) => WebpackPlugin;
}

const { vite, rollup, rolldown, esbuild, webpack } = createUnplugin<Options | undefined, false>((options, meta) =>
  compiler().createPlugin(options?.tsconfig, meta as Bundler),
);

const plugins: Plugins = {
  vite,
  rollup,
  rolldown,
  esbuild,
  bun: (options) => bunBuildPlugin(options?.tsconfig),
  webpack: (options) => ({ ...(webpack(options) as WebpackPlugin), name: "cyclesafe" }),
  rspack: (options) => rspackPlugin(options?.tsconfig),
};

export default plugins;
