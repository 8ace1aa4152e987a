import path from "node:path";

const source = (name) => path.resolve(import.meta.dirname, "..", name);

/** These are built once, and the other bundles load that file. */
const SHARED = new Map([
  [source("transformer/typescript/choice.ts"), "./choice.cjs"],
  [source("rules/index.ts"), "./rules.cjs"],
]);

/** Decides what an import means in a tool's bundle. */
export const redirects = {
  name: "redirects",
  resolveId: {
    order: "pre",
    handler(id, importer) {
      if (!importer || /\.d\.[cm]?ts$/.test(importer)) return null;
      if (id === "typescript") return source("transformer/typescript/chosen.ts");
      const shared = id.startsWith(".") && SHARED.get(path.resolve(importer, "..", id.replace(/\.js$/, ".ts")));
      return shared ? { id: shared, external: true } : null;
    },
  },
  transform: {
    filter: { id: /node_modules[\\/]unplugin[\\/]/ },
    // unplugin loads this through `createRequire`, which no bundler follows.
    handler: (code) => code.replace('__require("webpack-virtual-modules")', 'require("webpack-virtual-modules")'),
  },
};
