import { createUnplugin, type UnpluginInstance } from "unplugin";
import { compiler } from "./load.js";
import type { Bundler } from "./tools/bundlers.js";

interface Options {
  /** The path of the tsconfig to compile with. By default each file has the nearest tsconfig.json. */
  readonly tsconfig?: string;
}

const { vite, esbuild, rollup, webpack } = createUnplugin<Options | undefined, false>((options, meta) =>
  compiler().createPlugin(options?.tsconfig, meta as Bundler),
);

const plugins: Pick<UnpluginInstance<Options | undefined, false>, "vite" | "esbuild" | "rollup" | "webpack"> = {
  vite,
  esbuild,
  rollup,
  webpack,
};

export default plugins;
