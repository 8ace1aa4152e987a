import { readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { nodeOf } from "../support/programs.js";
import { writeFiles } from "../support/project.js";
import { APP, BREAK, BROKEN, CHANGES, createApp, edit, MEND, OUTPUT, tsconfig } from "./support/app.js";
import { attempt, sh, start } from "./support/commands.js";
import { workspace } from "./support/install.js";
import { recipe } from "./support/recipes.js";

const ARCH = process.arch === "arm64" ? "aarch64" : process.arch;

let home;
beforeAll(async () => {
  // Node 20 runs hooks in a thread of their own.
  home = await workspace("register", [
    ...["typescript@6.0", "tsx@4", "ts-node@10", "bun@1.5"],
    ...["node@24", `old-bun@npm:@oven/bun-${process.platform}-${ARCH}@1.3`],
  ]);
});

const PRELOAD = "--import cyclesafe/register";
const NODE = `node ${PRELOAD}`;
const OLD_NODE = `${nodeOf(20)} ${PRELOAD}`;
const ENV = { DO_NOT_TRACK: "1" };

/** Imports end in .ts, which all runners take, and a guarded sink sends a plain object. */
function sourcesApp(name, { type = "module", compilerOptions, files } = {}) {
  const options = { allowImportingTsExtensions: true, noEmit: true, noUnusedLocals: false, ...compilerOptions };
  const sources = Object.entries(APP).map(([file, text]) => [file, text.replaceAll('.js"', '.ts"')]);
  const app = createApp(home, name, {
    type,
    files: {
      ...Object.fromEntries(sources),
      "tsconfig.json": tsconfig({ lib: ["es2022", "webworker"], ...options }, { guard: true }),
      "src/send.ts": `import type { Address } from "./address.ts";

declare const console: { log(text: unknown): void };

const address: Address = { city: "Oslo", doorCode: "1234" };
void Response.json(address).text().then((text) => console.log(text));
`,
      ...files,
    },
  });
  edit(app, "src/main.ts", "\n\n", '\nimport "./send.ts";\n');
  return app;
}

const ALL = `${OUTPUT}\n{"city":"Oslo"}`;

async function expectWatching(app, command) {
  const watcher = start(app, command, ENV);
  try {
    await watcher.until(/^\{"city":"Oslo"\}/m);
    CHANGES[0].apply(app);
    await watcher.until(/^\{"town":"Oslo"\}/m);
    BREAK(app);
    await watcher.until(BROKEN);
    MEND(app);
    await watcher.until(/^\{"town":"Oslo"\}/m);
    edit(app, "src/send.ts", "Oslo", "Bergen");
    await watcher.until(/^\{"town":"Bergen"\}/m);
    CHANGES[2].apply(app);
    await watcher.until(/"author":null/);
  } finally {
    await watcher.stop();
  }
}

test.each([
  ["module", NODE],
  ["module", `tsx ${PRELOAD}`],
  ["module", `${NODE} --import tsx`],
  ["module", `${OLD_NODE} --import tsx`],
  ["module", "ts-node -r cyclesafe/register"],
  ["module", `${NODE} --no-warnings --loader ts-node/esm`],
  ["commonjs", `tsx ${PRELOAD}`],
  ["commonjs", `${OLD_NODE} --import tsx`],
  ["commonjs", "ts-node -r cyclesafe/register"],
  ["commonjs", "ts-node --transpileOnly -r cyclesafe/register"],
])("%s: `%s` runs compiled code, with source maps", async (type, command) => {
  expect(await sh(sourcesApp("run", { type }), `${command} src/main.ts`)).toBe(ALL);
});

test.each([
  `${NODE} --watch`,
  `${OLD_NODE} --import tsx --watch`,
  `tsx watch --include "src/**/*" --include tsconfig.json ${PRELOAD}`,
])("`%s` follows a file of types and the config, also through an error", async (command) => {
  await expectWatching(sourcesApp("watch"), `${command} src/main.ts`);
});

test("Node keeps each file's format, also where only its syntax tells", async () => {
  const key = "/** @serializable */\nclass Key {\n  id: number = 1;\n  /** @serialize ignore */\n  value = 2;\n}\n";
  const app = sourcesApp("formats", {
    files: {
      "package.json": { name: "app" },
      "src/a.ts": `import type {} from "./address.ts";\n${key}module.exports = { Key };\n`,
      "src/b.ts": `${key}export { Key };\n`,
      "src/c.cts": `${key}module.exports = { Key };\n`,
      "src/d.mts": `${key}export { Key };\n`,
      "load.cjs": `(async () => {
  for (const name of ["a.ts", "b.ts", "c.cts", "d.mts"]) {
    const { Key } = process.argv[2] ? require("./src/" + name) : await import("./src/" + name);
    console.log(JSON.stringify(new Key()));
  }
})();
`,
    },
  });
  for (const how of ["", "require"])
    expect(await sh(app, `${NODE} --no-warnings load.cjs ${how}`)).toBe(Array(4).fill('{"id":1}').join("\n"));
});

test("a file that we compile can do what it could under tsx alone", async () => {
  const app = sourcesApp("tsx syntax", {
    type: "commonjs",
    compilerOptions: { target: "esnext", lib: undefined, module: "preserve", jsx: "preserve", importHelpers: true },
    files: {
      "src/page.tsx": `import { stringify } from "cyclesafe";
import path from "node:path";

const React = { createElement: (tag: string) => tag };
const logged = (value: unknown) => void value;
class Page { @logged accessor title = <h1 />; }
using file = { name: path.basename(import.meta.url), [Symbol.dispose]() {} };
console.log(stringify<string[]>([new Page().title, file.name]));
`,
    },
  });
  expect(await sh(app, `tsx ${PRELOAD} src/page.tsx`)).toBe('["h1","page.tsx"]');
});

test("under tsx, which emits no decorator metadata, entities can still import each other", async () => {
  const app = sourcesApp("metadata", {
    compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true },
  });
  edit(app, "src/book.ts", "  author?", "  @((() => {}) as PropertyDecorator) author?");
  expect(await sh(app, `tsx ${PRELOAD} src/main.ts`)).toBe(ALL);
});

const testFile = (runner) => `import assert from "node:assert";
import { test } from "${runner}";
import type { Address } from "../src/address.ts";

const address: Address = { city: "Oslo", doorCode: "1234" };
test("address", () => assert.equal(JSON.stringify(address), '{"city":"Oslo"}'));
`;

test.each([
  [`${NODE} --test`, "node:test", /pass 2/],
  ["bun test", "bun:test", /2 pass/],
])("`%s` compiles tests that tsconfig leaves out", async (command, runner, passed) => {
  const files = { ...recipe("Bun"), "test/a.test.ts": testFile(runner), "test/b.test.ts": testFile(runner) };
  const app = sourcesApp("tests", { files });
  expect(await sh(app, command, ENV)).toMatch(passed);
  CHANGES[0].apply(app);
  expect((await attempt(app, command, ENV)).output).toContain("town");
});

test("the cache spares the compiler, and follows all that the compiler looked at", async () => {
  const declaring = (tag) => `export interface Shape {\n  /** ${tag} */\n  a: number;\n  b: number;\n}\n`;
  const app = sourcesApp("cache", {
    files: {
      "base.json": tsconfig({ module: "preserve", paths: { shape: ["./src/shape.ts"] } }),
      "tsconfig.json": { extends: "./base.json" },
      "node_modules/shape/package.json": { name: "shape", types: "one.d.ts" },
      "node_modules/shape/one.d.ts": declaring("@serialize name=one"),
      "node_modules/shape/two.d.ts": declaring("@serialize name=two"),
      "src/run.ts": `import { stringify } from "cyclesafe";
import { createRequire } from "node:module";
import type { Shape } from "shape";

const compiles = Object.keys(createRequire(import.meta.url).cache).some((name) => name.endsWith("typescript.js"));
console.log(stringify({ a: 1, b: null, c: 3 } as unknown as Shape), compiles ? "compiled" : "cached");
`,
    },
  });
  const run = () => sh(app, `${NODE} src/run.ts`);
  expect(await run()).toBe('{"one":1,"b":null} compiled');
  await sh(app, "touch src/*.ts");
  expect(await run()).toBe('{"one":1,"b":null} cached');

  const cache = path.join(home, "node_modules/.cache/cyclesafe");
  const cached = (pattern) => readdirSync(cache).flatMap((name) => (pattern.test(name) ? path.join(cache, name) : []));
  const merged = 'import "../shape.ts";\ndeclare module "../shape.ts" {\n  interface Shape { c: number }\n}\n';
  const steps = [
    ["an installed file", () => edit(app, "node_modules/shape/one.d.ts", "one", "uno"), '{"uno":1,"b":null}'],
    ["a package.json", () => edit(app, "node_modules/shape/package.json", "one", "two"), '{"two":1,"b":null}'],
    ["a base config", () => edit(app, "base.json", '"transform"', '"nulls": "omit", "transform"'), '{"two":1}'],
    ["a file that hides another", () => writeFiles(app, { "src/shape.ts": declaring("@serialize name=x") }), '{"x":1}'],
    ["a file that nothing imports", () => writeFiles(app, { "src/more/merged.ts": merged }), '{"x":1,"c":3}'],
    ["a removed file", () => rmSync(path.join(app, "src/more/merged.ts")), '{"x":1}'],
    ["a lost module", () => cached(/generated/).forEach((file) => rmSync(file)), '{"x":1}'],
    ["a damaged cache", () => cached(/json$/).forEach((file) => writeFileSync(file, "{")), '{"x":1}'],
  ];
  for (const [what, apply, shows] of steps) {
    apply();
    expect(await run(), what).toBe(`${shows} compiled`);
  }
  expect(await run()).toBe('{"x":1} cached');
});

test("a cache that cannot be written is an error that names it", async () => {
  const app = sourcesApp("unwritable", { files: { "node_modules/.cache": "a file" } });
  await sh(app, "ln -s ../../node_modules/cyclesafe node_modules/cyclesafe");
  expect((await attempt(app, `${NODE} src/main.ts`)).output).toMatch(/TS95160: .*unwritable.node_modules.\.cache/);
});

describe("Bun", () => {
  test.each(["--watch", "--hot"])("%s follows a file of types and the config, also through an error", async (flag) => {
    await expectWatching(sourcesApp("bun watch", { files: recipe("Bun") }), `bun ${flag} src/main.ts`);
  });

  test("runs and builds, and a build fails on an error in a file that it never loads", async () => {
    const app = sourcesApp("bun", { files: recipe("Bun") });
    expect(await sh(app, "bun src/main.ts", ENV)).toBe(ALL);
    expect(await sh(app, "bun build.ts && rm bunfig.toml && bun dist/main.js", ENV)).toBe(ALL);
    BREAK(app);
    const { status, output } = await attempt(app, "bun build.ts", ENV);
    expect(status).not.toBe(0);
    expect(output).toMatch(BROKEN);
  });

  test("1.3 runs too, and refuses a file whose exports it would lose", async () => {
    const files = { ...recipe("Bun"), "src/old.cts": "module.exports = { a: 1 };\n" };
    const app = sourcesApp("old bun", { files });
    const bun = "../node_modules/old-bun/bin/bun";
    expect(await sh(app, `${bun} src/main.ts`, ENV)).toBe(ALL);
    expect((await attempt(app, `${bun} src/old.cts`, ENV)).output).toMatch(/TS95161: .*old\.cts/);
  });

  test("a rewritten file keeps its lines and its text", async () => {
    const source = `#!/usr/bin/env bun
import { stringify } from "cyclesafe";
const line = (): string => /lines\\.tsx:(\\d+)/.exec(new Error().stack!.split("\\n")[2]!)![1]!;
const React = { createElement: (_tag: string, _props: unknown, ...children: unknown[]) => children.join("|") };
const logged = (..._: unknown[]): void => {};
interface Gone {
  text: string;
}
/** @serializable */
@logged
class Page {
  @logged first = ""; // a comment
  constructor(given: string) {
    this.first += given + line();
  }
  render() {
    return <p>a (
      {line()}, b
    </p>;
  }
}
const page = new Page(
  line(),
);
const text = \`// one
  \${line()} /* two */\`;
console.log(stringify<unknown[]>([page, page.render(), text, line()]));
`;
    const compilerOptions = { jsx: "react", experimentalDecorators: true };
    const app = sourcesApp("bun lines", { compilerOptions, files: { ...recipe("Bun"), "src/lines.tsx": source } });
    expect(JSON.parse(await sh(app, "bun src/lines.tsx", ENV))).toEqual([
      { first: "2314" },
      "a (|18|, b",
      "// one\n  26 /* two */",
      "27",
    ]);
  });
});
