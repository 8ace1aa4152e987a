import { PATCHED_COMPILER, TRANSFORMER, UNPLUGIN } from "../init/names.js";
import type { ToolName } from "../init/setup.js";

/** How one tool compiles probe.ts, in the probe's folder. */
export interface ProbeBuild {
  readonly package: string;
  readonly files?: Readonly<Record<string, string>>;
  /** One of the package's commands with its arguments, or a script among `files`. */
  readonly command: readonly [string, ...string[]];
  /** The file that it builds. A tool that runs the probe itself has none, and writes the result. */
  readonly output?: string;
  readonly type?: "commonjs";
}

export const RESULT = "result.json";

const PLUGIN = `import cyclesafe from "${UNPLUGIN}";\nconst options = { tsconfig: "tsconfig.json" };`;
const REPORT = `fs.writeFileSync("${RESULT}", probe.result)`;
const REQUIRE = `const fs = require("node:fs");\nconst probe = require("./probe.ts");`;

function bundler(name: string, output: string, script: string): ProbeBuild {
  return { package: name, files: { "build.mjs": `${PLUGIN}\n${script}` }, command: ["build.mjs"], output };
}

export const PROBE_BUILDS: Record<ToolName, ProbeBuild> = {
  tspc: { package: "ts-patch", command: ["tspc"], output: "out/probe.js" },
  "Nest CLI": {
    package: "@nestjs/cli",
    files: { "nest-cli.json": JSON.stringify({ compilerOptions: { plugins: [TRANSFORMER] } }) },
    command: ["nest", "build", "--path", "tsconfig.json"],
    output: "out/probe.js",
  },
  "Nest CLI with webpack": {
    package: "@nestjs/cli",
    files: {
      "nest-cli.json": JSON.stringify({ sourceRoot: ".", entryFile: "probe", compilerOptions: { webpack: true } }),
      "webpack.config.js": `module.exports = {
        output: { path: process.cwd() + "/out", filename: "probe.cjs", library: { type: "commonjs2" } },
        plugins: [require("${UNPLUGIN}").webpack({ tsconfig: "tsconfig.json" })],
      };`,
    },
    command: ["nest", "build", "--path", "tsconfig.json"],
    output: "out/probe.cjs",
    type: "commonjs",
  },
  "ts-node": {
    package: "ts-node",
    files: { "run.cjs": `${REQUIRE}\n${REPORT};` },
    command: ["ts-node", "--compiler", PATCHED_COMPILER, "run.cjs"],
    type: "commonjs",
  },
  Jest: {
    package: "jest",
    files: {
      "jest.config.json": JSON.stringify({ transform: { "\\.ts$": TRANSFORMER } }),
      "probe.test.js": `${REQUIRE}\ntest("probe", () => ${REPORT});`,
    },
    command: ["jest", "--runInBand", "--no-watchman"],
    type: "commonjs",
  },
  Vitest: {
    package: "vitest",
    files: {
      "vitest.config.mjs": `${PLUGIN}\nexport default { plugins: [cyclesafe.vite(options)], test: { globals: true } };`,
      "probe.test.mjs": `import fs from "node:fs";\nimport * as probe from "./probe.ts";\ntest("probe", () => ${REPORT});`,
    },
    command: ["vitest", "run"],
  },
  Vite: bundler(
    "vite",
    "out/probe.mjs",
    `import { build } from "vite";
    await build({
      configFile: false,
      plugins: [cyclesafe.vite(options)],
      build: { outDir: "out", lib: { entry: "probe.ts", formats: ["es"], fileName: () => "probe.mjs" } },
    });`,
  ),
  esbuild: bundler(
    "esbuild",
    "out/probe.mjs",
    `import { build } from "esbuild";
    const plugins = [cyclesafe.esbuild(options)];
    await build({ entryPoints: ["probe.ts"], bundle: true, format: "esm", outfile: "out/probe.mjs", plugins });`,
  ),
  Rollup: bundler(
    "rollup",
    "out/probe.mjs",
    `import { rollup } from "rollup";
    const bundle = await rollup({ input: "probe.ts", external: /^cyclesafe(\\/internal)?$/, plugins: [cyclesafe.rollup(options)] });
    await bundle.write({ file: "out/probe.mjs" });
    await bundle.close();`,
  ),
  webpack: bundler(
    "webpack",
    "out/probe.cjs",
    `import { promisify } from "node:util";
    import webpack from "webpack";
    const stats = await promisify(webpack)({
      mode: "none",
      target: "node",
      entry: "./probe.ts",
      output: { path: process.cwd() + "/out", filename: "probe.cjs", library: { type: "commonjs2" } },
      plugins: [cyclesafe.webpack(options)],
    });
    if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));`,
  ),
};
