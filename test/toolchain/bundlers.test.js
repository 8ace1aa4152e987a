import { readFileSync, rmSync, utimesSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { writeFiles } from "../support/project.js";
import { BREAK, BROKEN, CHANGES, createApp, edit, MEND, OUTPUT, REPORT, tsconfig } from "./support/app.js";
import { attempt, sh, start } from "./support/commands.js";
import { workspace } from "./support/install.js";
import { recipe } from "./support/recipes.js";

const RUN = "node --enable-source-maps dist/main.js";
const FOR_BUNDLERS = { module: "esnext", moduleResolution: "bundler", noUnusedLocals: false };

let home;
beforeAll(async () => {
  home = await workspace("bundlers", [
    ...["typescript@6.0", "tslib@2", "vite@8", "vitest@4", "esbuild@0.28"],
    ...["rollup@4", "@rollup/plugin-typescript@12", "webpack@5", "webpack-cli@6", "ts-loader@9"],
    ...["tsdown@0.21", "tsup@8", "@swc/core@1", "@rspack/core@2", "@rspack/cli@2"],
  ]);
});

const { "build.mjs": ESBUILD } = recipe("esbuild");
const ESBUILD_WATCH = ESBUILD.replace("{ build }", "{ context }")
  .replace("await build(", "const build = await context(")
  .concat("await build.watch();\n");

describe.each([
  { tool: "Vite and Vitest", type: "module", build: "vite build --ssr src/main.ts --sourcemap" },
  { tool: "esbuild", type: "commonjs", build: "node build.mjs", watch: "node watch.mjs" },
  { tool: "Rollup", type: "module", build: "rollup -c" },
  { tool: "webpack", type: "commonjs", build: "webpack" },
  { tool: "tsdown and Rolldown", type: "module", build: "tsdown" },
  { tool: "tsup", type: "commonjs", build: "tsup" },
  { tool: "Rspack", type: "commonjs", build: "rspack build" },
])("$tool", ({ tool, type, build, watch = `${build} --watch` }) => {
  const create = (name) =>
    createApp(home, `${tool} ${name}`, {
      type,
      compilerOptions: FOR_BUNDLERS,
      files: { ...recipe(tool), "watch.mjs": ESBUILD_WATCH },
    });

  test("builds with source maps, and fails on an error in a file that it never loads", async () => {
    const app = create("once");
    await sh(app, build);
    expect(await sh(app, RUN)).toBe(OUTPUT);
    BREAK(app);
    const { status, output } = await attempt(app, build);
    expect(status).not.toBe(0);
    expect(output).toMatch(BROKEN);
  });

  test("watches every change, and recovers from an error", async () => {
    const app = create("watch");
    const watcher = start(app, watch);
    const runs = (text) =>
      vi.waitFor(async () => expect(await sh(app, RUN)).toContain(text), { timeout: 120_000, interval: 700 });
    try {
      await runs(REPORT);
      for (const { apply, shows } of CHANGES) {
        apply(app);
        await runs(shows);
      }
      BREAK(app);
      // tsdown restarts after a change of config, and misses a file that is saved meanwhile.
      const saving = setInterval(() => utimesSync(path.join(app, "src/address.ts"), new Date(), new Date()), 5000);
      await watcher.until(BROKEN).finally(() => clearInterval(saving));
      edit(app, "src/address.ts", "name=town", "name=place");
      MEND(app);
      await runs('"address":{"place":"Oslo"}');
    } finally {
      await watcher.stop();
    }
  });
});

test("webpack's persistent cache follows types, and survives the loss of the generated module", async () => {
  const app = createApp(home, "webpack cache", { compilerOptions: FOR_BUNDLERS, files: recipe("webpack") });
  edit(app, "webpack.config.mjs", '"ts-loader"', '"ts-loader", options: { transpileOnly: true }');
  const build = `webpack --cache-type filesystem --cache-cache-directory ${app}/cache && ${RUN}`;
  expect(await sh(app, build)).toContain(OUTPUT);
  CHANGES[0].apply(app);
  expect(await sh(app, build)).toContain(CHANGES[0].shows);
  rmSync(path.join(home, "node_modules/.cache/cyclesafe"), { recursive: true });
  expect(await sh(app, build)).toContain(CHANGES[0].shows);
});

test("tsup compiles our files even where it gives TypeScript to SWC", async () => {
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const app = createApp(home, "tsup swc", {
    compilerOptions: { ...FOR_BUNDLERS, ...decorators },
    files: recipe("tsup"),
  });
  await sh(app, "tsup");
  expect(await sh(app, RUN)).toBe(OUTPUT);
});

test("tsdown's isolated declarations keep their types, in both formats", async () => {
  const app = createApp(home, "tsdown dts", {
    type: "module",
    compilerOptions: { ...FOR_BUNDLERS, declaration: true, isolatedDeclarations: true },
    files: {
      ...recipe("tsdown and Rolldown"),
      "src/main.ts": `/** @serializable */
export class Key {
  tags?: string[] = [];
  /** @serialize ignore */
  value: number = 2;
}
`,
    },
  });
  await sh(app, "tsdown --dts --format esm --format cjs");
  for (const name of ["main.d.ts", "main.d.cts"])
    expect(readFileSync(path.join(app, "dist", name), "utf8")).toContain("tags?: string[]");
  expect(await sh(app, `node -p 'JSON.stringify(new (require("./dist/main.cjs").Key)())'`)).toBe('{"tags":[]}');
});

test("Rspack's persistent cache follows types, and survives the loss of the generated module", async () => {
  const app = createApp(home, "rspack cache", { compilerOptions: FOR_BUNDLERS, files: recipe("Rspack") });
  const cache = { type: "persistent", storage: { type: "filesystem", directory: `${app}/cache` } };
  edit(app, "rspack.config.mjs", "mode:", `cache: ${JSON.stringify(cache)}, mode:`);
  const build = `rspack build && ${RUN}`;
  expect(await sh(app, build)).toContain(OUTPUT);
  CHANGES[0].apply(app);
  expect(await sh(app, build)).toContain(CHANGES[0].shows);
  rmSync(path.join(home, "node_modules/.cache/cyclesafe"), { recursive: true });
  expect(await sh(app, build)).toContain(CHANGES[0].shows);
});

/** Prints what a page would get, each time that Vite's hot reload runs the module that accepts updates. */
const DEV_SERVER = `import { createServer, createServerModuleRunner } from "vite";
const server = await createServer({ server: { host: "127.0.0.1", port: 0 } });
await server.listen();
const fetched = new Set();
async function crawl(url) {
  if (fetched.has(url)) return;
  fetched.add(url);
  const response = await fetch(new URL(url, server.resolvedUrls.local[0]));
  if (!response.ok) throw new Error(url + " gave " + response.status);
  for (const [, next] of (await response.text()).matchAll(/^import .*?"(\\/[^"]+)"/gm)) await crawl(next);
}
await crawl("/src/main.ts");
console.log("served", [...fetched].join(" "));
await createServerModuleRunner(server.environments.ssr).import("/src/hot.ts");
`;

test("Vite's dev server serves the generated module and hot-reloads, under the config that a template refers to", async () => {
  const app = createApp(home, "vite dev", {
    type: "module",
    files: {
      ...recipe("Vite and Vitest"),
      "serve.mjs": DEV_SERVER,
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": tsconfig({ ...FOR_BUNDLERS, noEmit: true, experimentalDecorators: true }, { nulls: "omit" }),
      "src/hot.ts": 'import { report } from "./report.js";\nconsole.log(report());\nimport.meta.hot?.accept();\n',
    },
  });
  edit(app, "src/author.ts", "  id = 1;", "  id = 1;\n  omitted: string | null = null;");
  const server = start(app, "node serve.mjs");
  try {
    const first = await server.until(/READ/);
    expect(first).toMatch(/served .*cyclesafe\.generated/);
    expect(first).toContain(REPORT);
    for (const { apply, shows } of CHANGES.slice(0, 2)) {
      apply(app);
      expect(await server.until(new RegExp(shows))).not.toContain("program reload");
    }
    edit(app, "tsconfig.app.json", '"omit"', '"keep"');
    await server.until(/"omitted":null/);
  } finally {
    await server.stop();
  }
});

test("Vitest compiles tests that tsconfig leaves out, and runs them again when a type changes", async () => {
  const app = createApp(home, "vitest", {
    type: "module",
    compilerOptions: { experimentalDecorators: true },
    files: {
      ...recipe("Vite and Vitest"),
      "test/report.test.ts": `import { stringify } from "cyclesafe";
import { expect, test, vi } from "vitest";
import type { Address } from "../src/address.js";

test("report", async () => {
  const address: Address = { city: "Oslo", doorCode: "1234" };
  expect(stringify(address)).not.toContain("1234");
  const first = (await import("../src/report.js")).report();
  vi.resetModules();
  expect((await import("../src/report.js")).report()).toBe(first);
  console.log(first);
});
`,
    },
  });
  const watcher = start(app, "vitest --watch");
  try {
    expect(await watcher.until(/Tests +1 passed/)).toContain(REPORT);
    CHANGES[0].apply(app);
    expect(await watcher.until(/Tests +1 passed/)).toContain(CHANGES[0].shows);
  } finally {
    await watcher.stop();
  }
});

test("a workspace package that is bundled from its sources is compiled too", async () => {
  const app = createApp(home, "sources", { compilerOptions: FOR_BUNDLERS, files: recipe("esbuild") });
  writeFiles(app, {
    "shared/package.json": { name: "shared", main: "index.ts" },
    "shared/tsconfig.json": { compilerOptions: { strict: true } },
    "shared/index.ts":
      "/** @serializable */\nexport class Key {\n  id = 1;\n  /** @serialize ignore */\n  value = 2;\n}\n",
    "src/main.ts": 'import { Key } from "shared";\nconsole.log(JSON.stringify(new Key() as unknown));\n',
  });
  await sh(app, "mkdir node_modules && ln -s ../shared node_modules/shared && node build.mjs");
  expect(await sh(app, RUN)).toBe('{"id":1}');
  expect(readFileSync(path.join(app, "dist/main.js"), "utf8")).not.toContain("typescript");
});

test("a type that cannot be found is an error, not `any`", async () => {
  const app = createApp(home, "unresolved", { compilerOptions: FOR_BUNDLERS, files: recipe("esbuild") });
  edit(app, "src/author.ts", "./address.js", "@alias/address");
  expect((await attempt(app, "node build.mjs")).output).toMatch(
    /TS95154: The type of Author → address cannot be found/,
  );
});
