// Configs and scripts in rarer forms: init has to edit them rightly, or say why it does not.
import { expect, test } from "vitest";
import { expectEdit, initialize } from "./support/plan.js";

const withScripts = (scripts) => ({ "package.json": { scripts: { build: "tspc", ...scripts } } });
const IMPORT = 'import cyclesafe from "cyclesafe/unplugin";';

test.each([
  `«${IMPORT}\n\n»export default isDev ? { plugins: [«cyclesafe.vite()»] } : { plugins: [«cyclesafe.vite(), »a()] };`,
  `«${IMPORT}\n\n»function config() { return { plugins: [«cyclesafe.vite()»] }; }\nexport default config;`,
])("edits %s", (text) => {
  expectEdit("vite.config.ts", text);
});

test.each([
  ["vite.config.ts", "export default () => {};", {}, "it exports no config"],
  ["vite.config.ts", "const a = b, b = a;\nexport default a;", {}, "is computed"],
  ["make.mjs", 'import { buildSync } from "esbuild";\nbuildSync({});', { make: "node make.mjs" }, "takes no plugins"],
  ["make.mjs", 'import { transform } from "esbuild";\ntransform("");', { make: "node make.mjs" }, "has no call of"],
  ["bunfig.toml", "preload = 1\n", { dev: "bun src/main.ts" }, "is not a list of strings"],
])("leaves %s alone if it is %j", (name, text, scripts, reason) => {
  const { left, changed } = initialize({ ...withScripts(scripts), [name]: text });
  expect(left).toEqual([expect.stringMatching(`^${name}: .*${reason}`)]);
  expect(changed).toEqual({});
});

test.each([
  [{ "jest.config.json": { transform: { "\\.ts$": "@swc/jest" } } }, "does not name ts-jest"],
  [{ ...withScripts({ dev: "nest start --webpack --watch" }), "nest-cli.json": {} }, "watches with webpack"],
])("warns of %j", (files, warning) => {
  expect(initialize(files).warnings).toEqual([expect.stringContaining(warning)]);
});

test("Nest's plugin has to go where the app watches with webpack", () => {
  const { left } = initialize({
    ...withScripts({ dev: "nest start --watch" }),
    "nest-cli.json": { compilerOptions: { webpack: true, plugins: ["cyclesafe/transformer"] } },
  });
  expect(left).toEqual(["nest-cli.json: its plugin cannot watch with webpack"]);
});

test("a script that chooses Nest's Rspack builder gets the config that it names", () => {
  const { changed } = initialize(withScripts({ build: "nest build -b rspack --rspackPath bundle.cjs" }));
  expect(changed["bundle.cjs"]).toContain("plugins: [cyclesafe.rspack(), ...options.plugins]");
});

test.each([
  ["--compile --outfile app", 'compile: { outfile: "app" }'],
  ["--outdir out --minify", 'outdir: "out",\n  minify: true'],
])("`bun build %s` becomes a script with the same options", (flags, options) => {
  expect(initialize(withScripts({ build: `bun build src/main.ts ${flags}` })).changed["build.ts"]).toContain(options);
});
