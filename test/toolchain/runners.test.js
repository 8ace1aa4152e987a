import { rmSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { writeFiles } from "../support/project.js";
import { BREAK, BROKEN, CHANGES, createApp, edit, OUTPUT, REPORT } from "./support/app.js";
import { attempt, sh, start } from "./support/commands.js";
import { workspace } from "./support/install.js";
import { recipe } from "./support/recipes.js";

let home;
beforeAll(async () => {
  home = await workspace("runners", [
    ...["typescript@6.0", "ts-patch@3", "jest@30", "ts-jest@29", "ts-node@10"],
    ...["webpack@5", "webpack-cli@6", "ts-loader@9", "tsx@4", "@swc/core@1", "@swc/cli@0.7"],
  ]);
});

const SPEC_HEAD = `import { expect, jest, test } from "@jest/globals";
import { stringify } from "cyclesafe";
import type { Book } from "../src/book.js";
import { report } from "../src/report.js";

declare const console: { log(text: unknown): void };
`;

const SPEC = `${SPEC_HEAD}
const mockEncoded: number[] = [];
jest.mock("../src/codecs.js", () => ({
  cents: { encode: (amount: number) => mockEncoded.push(amount) && amount.toFixed(2) },
}));

test("report", () => {
  expect(stringify({ id: 1, price: 1 } as Book)).toBe('{"id":1,"price":"1.00"}');
  expect(mockEncoded).toEqual([1]);
  const first = report();
  jest.resetModules();
  expect(jest.requireActual<{ report(): string }>("../src/report.js").report()).toBe(first);
  console.log(first);
});
`;

describe("Jest", () => {
  const jestApp = (name, compilerOptions, transform) => {
    const app = createApp(home, `jest ${name}`, {
      compilerOptions: { rootDir: ".", noUnusedLocals: false, ...compilerOptions },
      files: { ...recipe("Jest"), "test/report.spec.ts": SPEC },
    });
    if (transform) edit(app, "jest.config.mjs", '"cyclesafe/transformer"', JSON.stringify(transform));
    return app;
  };
  const JEST = "jest --cacheDirectory cache";

  test.each([
    ["isolatedModules", { isolatedModules: true, experimentalDecorators: true }],
    ["a language service", { module: "commonjs" }],
  ])("with %s, its cache follows every change", async (name, compilerOptions) => {
    const app = jestApp(name, compilerOptions);
    expect(await sh(app, JEST)).toContain(REPORT);
    rmSync(path.join(home, "node_modules/.cache/cyclesafe"), { recursive: true });
    expect(await sh(app, JEST)).toContain(REPORT);
    for (const { what, apply, shows } of CHANGES) {
      apply(app);
      expect(await sh(app, JEST), what).toContain(shows);
    }
    BREAK(app);
    expect((await attempt(app, JEST)).output).toMatch(BROKEN);
  });

  test("watching in its own process, it follows a type", async () => {
    const app = jestApp("watch", { isolatedModules: true });
    const watcher = start(app, `tail -f /dev/null | ${JEST} --watchAll --runInBand`);
    try {
      expect(await watcher.until(/Ran all test suites/)).toContain(REPORT);
      CHANGES[0].apply(app);
      expect(await watcher.until(/Ran all test suites/)).toContain(CHANGES[0].shows);
    } finally {
      await watcher.stop();
    }
  });

  test("runs ES modules", async () => {
    const app = jestApp("esm", { isolatedModules: true }, ["cyclesafe/transformer", { useESM: true }]);
    edit(app, "package.json", "commonjs", "module");
    writeFiles(app, { "test/report.spec.ts": `${SPEC_HEAD}test("report", () => console.log(report()));` });
    edit(app, "jest.config.mjs", "transform:", 'extensionsToTreatAsEsm: [".ts"], transform:');
    expect(await sh(app, JEST, { NODE_OPTIONS: "--experimental-vm-modules" })).toContain(REPORT);
  });

  test("as an AST transformer of ts-jest, it is never cached", async () => {
    const transform = ["ts-jest", { astTransformers: { before: ["cyclesafe/transformer"] } }];
    const app = jestApp("ast", { isolatedModules: true }, transform);
    expect(await sh(app, JEST)).toContain(REPORT);
    CHANGES[0].apply(app);
    expect(await sh(app, JEST)).toContain(CHANGES[0].shows);
  });

  test("on ts-patch's compiler alone, it names the set-up that works", async () => {
    const app = jestApp("ts-patch", { module: "commonjs" }, ["ts-jest", { compiler: "ts-patch/compiler" }]);
    expect((await attempt(app, JEST)).output).toMatch(/TS95145: .*"cyclesafe\/transformer"/);
    edit(app, "jest.config.mjs", '"ts-jest"', '"cyclesafe/transformer"');
    expect(await sh(app, JEST)).toContain(REPORT);
  });
});

describe("ts-node", () => {
  const TS_NODE = "ts-node --compiler ts-patch/compiler --files";
  const tsNodeApp = (name) => {
    const app = createApp(home, name);
    edit(app, "tsconfig.json", "{", '{ "ts-node": { "experimentalResolver": true },');
    return app;
  };

  test("runs with source maps, and fails on an error in a file that it never loads", async () => {
    const app = tsNodeApp("ts-node");
    expect(await sh(app, `${TS_NODE} src/main.ts`)).toBe(OUTPUT);
    BREAK(app);
    expect((await attempt(app, `${TS_NODE} src/main.ts`)).output).toMatch(BROKEN);
  });

  test("runs ES modules", async () => {
    const app = createApp(home, "ts-node esm", { type: "module" });
    const env = { TS_NODE_COMPILER: "ts-patch/compiler" };
    expect(await sh(app, "node --loader ts-node/esm src/main.ts", env)).toContain(REPORT);
  });

  test.each(["nodenext", "commonjs"])("is refused without types, with module %s", async (module) => {
    const app = tsNodeApp(`transpile-only ${module}`);
    edit(app, "tsconfig.json", "nodenext", module);
    const { status, output } = await attempt(app, `${TS_NODE} --transpileOnly src/main.ts`);
    expect(status).not.toBe(0);
    expect(output).toMatch(/TS95144: .*Turn off transpileOnly/);
  });
});

describe("ts-loader on ts-patch's compiler", () => {
  const loaderApp = (name, options) => {
    const app = createApp(home, name, { files: recipe("webpack") });
    const all = JSON.stringify({ compiler: "ts-patch/compiler", ...options });
    edit(app, "webpack.config.mjs", '"ts-loader"', `"ts-loader", options: ${all}`);
    edit(app, "webpack.config.mjs", "cyclesafe.webpack()", "");
    return app;
  };

  test("builds with source maps, and fails on an error", async () => {
    const app = loaderApp("ts-loader");
    await sh(app, "webpack");
    expect(await sh(app, "node --enable-source-maps dist/main.js")).toBe(OUTPUT);
    BREAK(app);
    expect((await attempt(app, "webpack")).output).toMatch(/TS95103/);
  });

  test("names the plugin when watching leaves a file stale", async () => {
    const app = loaderApp("ts-loader watch");
    const watcher = start(app, "webpack --watch");
    try {
      await watcher.until(/compiled successfully/);
      CHANGES[0].apply(app);
      expect(await watcher.until(/compiled/)).toMatch(/TS95146: .*cyclesafe\.webpack\(\)/);
    } finally {
      await watcher.stop();
    }
  });

  test("is refused without types", async () => {
    const { output } = await attempt(loaderApp("ts-loader transpile", { transpileOnly: true }), "webpack");
    expect(output).toContain("TS95144");
  });
});

test.each([
  ["tsx", "tsx src/main.ts"],
  [
    "SWC",
    "swc src -d dist --strip-leading-paths -C module.type=commonjs -C jsc.parser.decorators=true -C jsc.parser.syntax=typescript && node dist/main.js",
  ],
])("%s alone fails at run time, and names a build that works", async (name, command) => {
  const { status, output } = await attempt(createApp(home, name), command);
  expect(status).not.toBe(0);
  expect(output).toMatch(/assertCompiled\(\) was not compiled by cyclesafe.*build with tspc/);
});
