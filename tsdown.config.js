import { existsSync } from "node:fs";
import { defineConfig } from "tsdown";

const present = (entries) => Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file)));
const shared = {
  format: ["esm", "cjs"],
  target: "es2022",
  fixedExtension: true,
  dts: true,
  logLevel: "warn",
  checks: { pluginTimings: false },
};

export default defineConfig(
  [
    // The runtime is built apart, so that it can never share a chunk with code that loads the compiler.
    {
      ...shared,
      platform: "neutral",
      entry: present({ index: "src/index.ts", internal: "src/internal.ts", xml: "src/xml/index.ts" }),
    },
    // Each apart: a chunk shared with the rules would load the compiler before its version is checked.
    ...[
      // CommonJS serves `import` too: Node takes 0.7 s to scan the compiler for exports when a module imports it.
      { entry: { eslint: "rules/index.ts" }, format: "cjs" },
      { entry: { transformer: "transformer/index.ts" }, outputOptions: { exports: "named" } },
      { entry: { unplugin: "transformer/unplugin.ts" } },
    ].map((build) => ({ ...shared, platform: "node", shims: true, ...build })),
    // The public entries require this only once they know that the installed TypeScript can run it.
    {
      ...shared,
      platform: "node",
      format: "cjs",
      dts: false,
      shims: true,
      entry: present({ compiler: "transformer/compiler.ts" }),
    },
    { ...shared, platform: "node", format: "esm", dts: false, entry: present({ cli: "src/cli/main.ts" }) },
  ].filter(({ entry }) => Object.keys(entry).length > 0),
);
