import { existsSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { writeFiles } from "../support/project.js";
import { BREAK, BROKEN, CHANGES, createApp, edit, MEND, OUTPUT, REPORT } from "./support/app.js";
import { attempt, sh, start } from "./support/commands.js";
import { workspace } from "./support/install.js";
import { recipe } from "./support/recipes.js";

const RUN = "node --enable-source-maps dist/main.js";

let home;
beforeAll(async () => {
  home = await workspace("nest", ["@nestjs/cli@11", "typescript@5.9", "ts-loader@9"]);
});

/** With the options that `nest new` sets, and a path alias that only Nest's own transformer resolves. */
function nestApp(name, more) {
  const compilerOptions = {
    ...{ isolatedModules: true, declaration: true, removeComments: true, incremental: true, target: "es2023" },
    ...{ experimentalDecorators: true, emitDecoratorMetadata: true, noUnusedLocals: false },
    ...{ baseUrl: "./", paths: { "@app/*": ["src/*"] }, rootDir: undefined, ...more },
  };
  const app = createApp(home, name, { compilerOptions, files: recipe("Nest CLI") });
  writeFiles(app, { "tsconfig.build.json": { extends: "./tsconfig.json" } });
  edit(app, "src/book.ts", '"./codecs.js"', '"@app/codecs"');
  edit(app, "src/report.ts", '"./book.js"', '"@app/book"');
  return app;
}

const nest = (app, command) => sh(app, `nest ${command} && ${RUN}`);

test("nest build follows every change with its output kept, and fails on an error", async () => {
  const app = nestApp("build", { noUnusedLocals: true });
  edit(app, "nest-cli.json", '"deleteOutDir": true', '"deleteOutDir": false');
  expect(await nest(app, "build")).toBe(OUTPUT);
  for (const { what, apply, shows } of CHANGES) {
    apply(app);
    expect(await nest(app, "build"), what).toContain(shows);
  }
  BREAK(app);
  const { status, output } = await attempt(app, "nest build");
  expect(status).toBe(1);
  expect(output).toMatch(BROKEN);
  expect(output).toContain("Found 1 error");
});

test("the output of a build without cyclesafe never counts as up to date", async () => {
  const app = nestApp("after tsc");
  edit(app, "nest-cli.json", '"deleteOutDir": true', '"deleteOutDir": false');
  expect((await attempt(app, "tsc -p tsconfig.build.json && nest build")).output).toContain("TS95147");
  expect(await nest(app, "build")).toBe(OUTPUT);
  await sh(app, "tsc -p tsconfig.build.json");
  edit(app, "src/entity.ts", "export", "/* changed */ export");
  expect(await nest(app, "build")).toBe(OUTPUT);
});

test("noEmitOnError holds", async () => {
  const app = nestApp("no emit", { noEmitOnError: true });
  BREAK(app);
  expect((await attempt(app, "nest build")).output).toMatch(BROKEN);
  expect(existsSync(path.join(app, "dist/main.js"))).toBe(false);
});

test("nest start --watch restarts with every change, and stops at an error", async () => {
  const app = nestApp("watch");
  const watcher = start(app, "nest start --watch --preserveWatchOutput");
  try {
    expect(await watcher.until(/READ/)).toContain(REPORT);
    for (const { what, apply, shows } of CHANGES) {
      apply(app);
      expect(await watcher.until(/READ/), what).toContain(shows);
    }
    BREAK(app);
    expect(await watcher.until(/Found 1 error/)).toMatch(BROKEN);
    MEND(app);
    expect(await watcher.until(/READ/)).not.toContain("doorCode");
  } finally {
    await watcher.stop();
  }
});

test("the webpack builder works once with the Nest plugin, and watches with the webpack plugin", async () => {
  const app = nestApp("webpack");
  const config = (plugins) => `module.exports = (options) => ({
    ...options,
    resolve: { ...options.resolve, extensionAlias: { ".js": [".ts", ".js"] } },
    plugins: [...options.plugins, ${plugins}],
  });`;
  writeFiles(app, { "webpack.config.js": config("") });
  expect(await nest(app, "build --webpack")).toContain(REPORT);
  const refused = start(app, "nest build --webpack --watch");
  await refused.until(/TS95146/).finally(refused.stop);

  edit(app, "nest-cli.json", '"cyclesafe/transformer"', "");
  writeFiles(app, { "webpack.config.js": config('require("cyclesafe/unplugin").webpack()') });
  const watcher = start(app, "nest start --webpack --watch");
  try {
    expect(await watcher.until(/READ/)).toContain(REPORT);
    CHANGES[0].apply(app);
    await watcher.until(new RegExp(CHANGES[0].shows));
  } finally {
    await watcher.stop();
  }
});
