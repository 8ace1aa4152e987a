import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { execFileSync } from "node:child_process";
import { beforeAll, describe, expect, test } from "vitest";
import { buildProject, compile } from "../support/compile.js";
import { createProject, root } from "../support/project.js";
import { CONFIG, LIBRARY, VALUES } from "./library.js";

const compilerOptions = { declaration: true, declarationMap: true, removeComments: true, experimentalDecorators: true };
const manifest = { name: "library", main: "dist/index.js" };
const ts = createRequire(import.meta.url)("typescript");

/** A project that sees only what the library has built. */
function consumerOf(library, source, options) {
  const directory = createProject({ "src/index.ts": source }, options);
  symlinkSync(library, path.join(directory, "node_modules/library"), "junction");
  return { directory, errors: buildProject(directory) };
}

let library;
beforeAll(() => {
  library = compile({ ...LIBRARY, "package.json": manifest }, { compilerOptions, config: CONFIG });
});

describe("a consumer of a built package", () => {
  const names = Object.keys(VALUES);
  let written;
  beforeAll(() => {
    const { directory, errors } = consumerOf(
      library.directory,
      `import { parse, stringify } from "cyclesafe";
       import * as library from "library";
       export const texts = { ${names.map((name) => `${name}: stringify(library.${name})`).join()} };
       export const replaced = JSON.stringify(library.contact);
       export const read = (text: string) => parse<library.Account<boolean>>(text);
       export const readAnimal = (text: string) => parse<library.Animal>(text);
       export const blind = stringify<unknown>(library.account);`,
    );
    expect(errors).toEqual([]);
    written = createRequire(import.meta.url)(path.join(directory, "dist/index.js"));
  });

  test.each(names)("writes %s as its source says", (name) => {
    expect(written.texts[name]).toBe(JSON.stringify(VALUES[name]));
  });

  test("replaces JSON.stringify of an annotated interface", () => {
    expect(written.replaced).toBe(JSON.stringify(VALUES.contact));
  });

  test("hides fields of a class that it meets as unknown", () => {
    expect(written.blind).toBe(JSON.stringify(VALUES.account));
  });

  test("reads the package's classes, with their codecs, subtypes and private fields", () => {
    const account = written.read(JSON.stringify({ ...VALUES.account, nickname: "bo", check: 1 }));
    expect(account).toBeInstanceOf(library.load().Account);
    expect(account).toMatchObject({ balance: 2, label: "bo6", extra: true });
    expect(written.readAnimal(JSON.stringify(VALUES.animal))).toBeInstanceOf(library.load("dog.js").Dog);
  });

  test("is told of a private field whose type was lost", () => {
    const { errors } = consumerOf(
      library.directory,
      `import { stringify } from "cyclesafe"; import { Vault } from "library"; stringify(new Vault());`,
    );
    expect(errors).toMatchObject([{ code: 95153, at: "content", message: expect.stringContaining("Vault.content") }]);
  });
});

describe("the declarations", () => {
  test.each(["entities", "models"])("of %s match their golden file", async (name) => {
    const text = readFileSync(path.join(library.directory, `dist/${name}.d.ts`), "utf8");
    await expect(text).toMatchFileSnapshot(`golden/${name}.d.ts.txt`);
  });

  test("are free of errors, and export nothing more than the source", () => {
    const entry = path.join(library.directory, "dist/index.d.ts");
    const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: ["node"] };
    const program = ts.createProgram([entry], options);
    const built = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(library.directory));
    const errors = built.flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ]);
    expect(errors.map(({ messageText }) => messageText)).toEqual([]);
    const checker = program.getTypeChecker();
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
    expect(exported.map(({ name }) => name).filter((name) => /^(__cyclesafe|State$|Level$)/.test(name))).toEqual([]);
  });
});

test("a private field keeps its type, however that is named", () => {
  const { directory } = compile(
    {
      "package.json": manifest,
      "src/parts.ts": `export default interface Main { a: number; /** @serialize ignore */ secret: string }
        export interface Other { b: number; /** @serialize ignore */ secret: string }
        export const sample = { c: 0 };`,
      "src/index.ts": `import type Main from "./parts.js";
        import * as parts from "./parts.js";
        /** @serializable */
        export class Box {
          private main: Main = { a: 1, secret: "" };
          private other: parts.Other = { b: 2, secret: "" };
          private copy: typeof parts.sample = Object.assign({ c: 3 }, { undeclared: "" });
        }`,
    },
    { compilerOptions },
  );
  const consumer = consumerOf(
    directory,
    `import { stringify } from "cyclesafe"; import { Box } from "library"; export const text = stringify(new Box());`,
  );
  expect(consumer.errors).toEqual([]);
  const { text } = createRequire(import.meta.url)(path.join(consumer.directory, "dist/index.js"));
  expect(text).toBe('{"main":{"a":1},"other":{"b":2},"copy":{"c":3}}');
});

describe("declarations without a usable manifest", () => {
  const SOURCE = "export interface User {\n  /** @serialize ignore */\n  password: string;\n}\n";
  const USE = `import { stringify } from "cyclesafe"; import type { User } from "library";
               export const text = stringify<User>({ password: "secret" });`;
  const builtByPlainTsc = (options) => {
    const directory = createProject(
      { "src/index.ts": SOURCE, "package.json": manifest },
      { compilerOptions: { declaration: true, types: [], lib: ["es5"], ...options } },
    );
    execFileSync(process.execPath, [path.join(root, "node_modules/typescript/bin/tsc"), "-p", directory]);
    return directory;
  };

  test("are refused where the source beside them has tags, or the manifest is from a later version", () => {
    const directory = builtByPlainTsc({ removeComments: true });
    expect(consumerOf(directory, USE).errors).toMatchObject([{ code: 95151 }]);
    const file = path.join(directory, "dist/index.d.ts");
    writeFileSync(file, `${readFileSync(file, "utf8")}//# cyclesafe={"version":2}\n`);
    expect(consumerOf(directory, USE).errors).toMatchObject([{ code: 95152 }]);
  });

  test("do where their comments have the tags", () => {
    const { directory, errors } = consumerOf(builtByPlainTsc({}), USE);
    expect(errors).toEqual([]);
    expect(createRequire(import.meta.url)(path.join(directory, "dist/index.js")).text).toBe("{}");
  });
});
