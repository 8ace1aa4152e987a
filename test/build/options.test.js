import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { buildProject, compile, diagnose } from "../support/compile.js";
import { createProject } from "../support/project.js";

const SMALL = { types: [], lib: ["es2022"] };
const PRINT = "declare const console: { log(...texts: unknown[]): void };";
const FIELDS = `id = 1;
  /** @serialize ignore */
  secret = 2;`;
const USER = `/** @serializable */ export class User { ${FIELDS} }`;
const MAIN = `import { stringify } from "cyclesafe"; import { User } from "./user.js"; ${PRINT}
  console.log(stringify(new User()));`;

function outputOf(files, compilerOptions, { type, main = "dist/main.js" } = {}) {
  const { directory } = compile(files, { compilerOptions: { ...SMALL, ...compilerOptions }, type });
  return execFileSync(process.execPath, [main], { cwd: directory, encoding: "utf8" }).trim();
}

describe("every form of class hands itself over", () => {
  const files = {
    "src/mark.ts": "export const mark = (_target: unknown, _context?: unknown): void => {};",
    "src/nameless.ts": `/** @serializable */ export default class { ${FIELDS} }`,
    "src/decorated.ts": `import { mark } from "./mark.js"; /** @serializable */ @mark export default class { ${FIELDS} }`,
    "src/main.ts": `import Decorated from "./decorated.js"; import { mark } from "./mark.js"; import Nameless from "./nameless.js";
      ${PRINT}
      /** @serializable */ @mark class Named { static first = JSON.stringify(new Named() as unknown); ${FIELDS} }
      /** @serializable */ const Expression = class { ${FIELDS} };
      namespace Space { /** @serializable */ @mark export class Inner { ${FIELDS} } }
      /** @serializable */ @mark class Hidden {
        /** @serialize include */
        #id = 1;
        read() { return this.#id; }
      }
      const all: unknown[] = [new Named(), new Expression(), new Space.Inner(), new Nameless(), new Decorated(), new Hidden()];
      console.log(Named.first, ...all.map((one) => JSON.stringify(one)));`,
  };

  test.each(
    ["es2015", "es2022"].flatMap((target) =>
      [true, false].flatMap((legacy) => ["commonjs", "module"].map((type) => [target, legacy, type])),
    ),
  )("target %s, legacy decorators %s, type %s", (target, experimentalDecorators, type) => {
    const output = outputOf(files, { target, experimentalDecorators }, { type });
    expect(output.split(" ")).toEqual(Array(7).fill('{"id":1}'));
  });
});

describe("the generated module is found", () => {
  const files = { "src/user.ts": USER, "src/main.ts": MAIN };

  test("with no outDir", () => {
    expect(outputOf(files, { outDir: undefined }, { main: "src/main.js" })).toBe('{"id":1}');
  });

  test("with rootDirs, and a rootDir above the sources", () => {
    const nested = { "src/one/user.ts": USER, "src/one/main.ts": MAIN, "src/two/other.ts": USER };
    const options = { rootDir: ".", rootDirs: ["src/one", "src/two"] };
    expect(outputOf(nested, options, { main: "dist/src/one/main.js" })).toBe('{"id":1}');
  });

  test("from JavaScript, under allowJs", () => {
    const output = outputOf({ "src/user.js": USER, "src/main.ts": MAIN }, { allowJs: true, declaration: true });
    expect(output).toBe('{"id":1}');
  });

  test("from files of both module kinds, and from a folder with a kind of its own", () => {
    const mixed = {
      "src/user.cts": USER,
      "src/modern/package.json": { type: "module" },
      "src/modern/main.ts": MAIN.replace("./user.js", "../user.cjs"),
      "dist/modern/package.json": { type: "module" },
    };
    expect(outputOf(mixed, {}, { main: "dist/modern/main.js" })).toBe('{"id":1}');
  });

  test("from a script", () => {
    const script = `${PRINT} ${USER.replace("export", "")} console.log(JSON.stringify(new User()));`;
    expect(outputOf({ "src/main.ts": script }, { moduleDetection: "legacy", module: "commonjs" })).toBe('{"id":1}');
  });

  test("without tslib, under importHelpers", () => {
    const { directory } = compile(files, { compilerOptions: { ...SMALL, importHelpers: true } });
    expect(readFileSync(path.join(directory, "dist/main.js"), "utf8")).not.toContain("tslib");
  });

  test("and so is a class's file, under jsx: preserve", () => {
    const main = `import { parse } from "cyclesafe"; import type { User } from "./user.js"; parse<User>("{}");`;
    const { directory } = compile(
      { "src/user.tsx": USER, "src/main.tsx": main },
      { compilerOptions: { ...SMALL, jsx: "preserve" } },
    );
    const required = [
      ...readFileSync(path.join(directory, "dist/main.jsx"), "utf8").matchAll(/require\("\.\/(.*)"\)/g),
    ];
    expect(required.map(([, name]) => name).sort()).toEqual(
      readdirSync(path.join(directory, "dist")).filter((name) => name !== "main.jsx"),
    );
  });
});

test.each([
  ['"outFile"', { outFile: "all.js", outDir: undefined, module: "amd" }],
  ['"module": "umd"', { module: "umd" }],
  ['"allowJs" and no "outDir"', { allowJs: true, outDir: undefined }],
])("%s is refused, and nothing is written", (option, compilerOptions) => {
  const directory = createProject({ "src/user.ts": USER }, { compilerOptions: { ...SMALL, ...compilerOptions } });
  expect(buildProject(directory)[0]).toMatchObject({ code: 95143, message: expect.stringContaining(option) });
  expect(["all.js", "dist", "src/user.js"].filter((name) => existsSync(path.join(directory, name)))).toEqual([]);
});

test("noUnusedLocals spares the codecs that tags use, and nothing else", () => {
  const codec = "{ encode: (value: number) => String(value), decode: (text: string) => Number(text) }";
  const errors = diagnose(
    {
      "src/codecs.ts": `export const one = ${codec}, two = one, three = one, spare = one;`,
      "src/index.ts": `import { one, two } from "./codecs.js";
        import { three, spare } from "./codecs.js";
        import * as all from "./codecs.js";
        import * as none from "./codecs.js";
        const local = ${codec};
        export interface Row {
          ${["one", "two", "three", "all.one", "local"].map((name, at) => `/** @serialize with=${name} */\nf${at}: number;`).join("\n")}
        }`,
    },
    { compilerOptions: { ...SMALL, noUnusedLocals: true } },
  );
  expect(errors.map(({ message }) => /'(\w+)'/.exec(message)?.[1])).toEqual(["spare", "none"]);
});

test("an error in the config stands at the plugin entry, also in a config that is extended", () => {
  const plugins = [{ transform: "cyclesafe/transformer", transformProgram: true, cycles: "keys" }];
  const errors = diagnose({
    "src/index.ts": "export {};",
    "base.json": { compilerOptions: { ...SMALL, noEmit: true, plugins } },
    "tsconfig.json": { extends: "./base.json", include: ["src"] },
  });
  expect(errors).toMatchObject([{ code: 95131, file: "base.json", at: '"cyclesafe/transformer"' }]);
});
