import { defineConfig } from "tsdown";
import { constantBindings } from "./build/constant-bindings.js";
import { notices } from "./build/notices.js";
import { ownCompiler } from "./build/own-compiler.js";
import { redirects } from "./build/redirects.js";

const shared = {
  format: ["esm", "cjs"],
  target: "es2022",
  fixedExtension: true,
  dts: true,
  logLevel: "warn",
  checks: { pluginTimings: false },
};

const isNamedByDeclarations = (id, importer = "") => /\.d\.[cm]?ts$/.test(importer) && /^[@a-z][^:]*$/.test(id);

/** A tool holds the packages that it imports, so that a production install gets none of them. */
const tool = ({ plugins = [], ...build }) => ({
  ...shared,
  platform: "node",
  shims: true,
  deps: { onlyBundle: false, neverBundle: isNamedByDeclarations },
  // The main file of jsonc-parser hides its imports from bundlers.
  inputOptions: { resolve: { mainFields: ["module", "main"] } },
  plugins: [redirects, notices, ...plugins],
  ...build,
});
/** A file that only our own code loads. */
const part = (build) =>
  tool({ format: "cjs", dts: false, outputOptions: { comments: { jsdoc: false, annotation: false } }, ...build });

/** unplugin looks for these beside its own code. */
const loaders = ["load", "transform"].map((hook) => `webpack/loaders/${hook}`);

// Each is built apart: a shared chunk would make the runtime load the compiler, or load it before it is chosen.
export default defineConfig([
  {
    ...shared,
    platform: "neutral",
    entry: { index: "src/index.ts", internal: "src/internal.ts", xml: "src/xml/index.ts", nest: "src/nest/index.ts" },
    // Only the interceptor needs it. It is built with the runtime, so that both know which objects are being written.
    deps: { neverBundle: ["node:module"] },
    shims: true,
    plugins: [constantBindings],
    // CommonJS reads another chunk's exports through getters, which slows the writers by a fifth.
    outputOptions: {
      // Without it, the CommonJS build would ignore an assignment that an object refuses.
      strict: true,
      // Editors read the declarations, which keep their comments.
      comments: { jsdoc: false },
      codeSplitting: { groups: [{ name: "write", test: /runtime[\\/](fast|write)[\\/].*(?<!\.d)\.ts$/ }] },
    },
  },
  tool({ entry: { eslint: "rules/require.ts" }, format: "cjs" }),
  tool({ entry: { eslint: "rules/import.ts" }, format: "esm" }),
  tool({ entry: { transformer: "transformer/index.ts" }, outputOptions: { exports: "named" } }),
  tool({ entry: { unplugin: "transformer/unplugin.ts" }, format: "cjs" }),
  tool({ entry: { unplugin: "transformer/unplugin-import.ts" }, format: "esm" }),
  tool({ entry: { register: "transformer/register.ts" } }),
  tool({ entry: { next: "transformer/next.ts" } }),
  part({ entry: { choice: "transformer/typescript/choice.ts" }, plugins: [ownCompiler] }),
  part({ entry: { rules: "rules/index.ts" } }),
  part({ entry: { compiler: "transformer/compiler.ts" } }),
  part({ entry: { loader: "transformer/loader.ts" } }),
  part({ entry: { hooks: "transformer/hooks.ts" }, format: "esm" }),
  part({ entry: { "cyclesafe.placeholder": "transformer/placeholder.ts" }, format: "esm", shims: false }),
  part({
    entry: Object.fromEntries(loaders.map((name) => [name, `node_modules/unplugin/dist/${name}.mjs`])),
    format: "esm",
    shims: false,
  }),
  // Most of it is other packages' code. Names stay, for stack traces.
  part({ entry: { cli: "src/cli/main.ts" }, format: "esm", shims: false, minify: { compress: false, mangle: false } }),
]);
