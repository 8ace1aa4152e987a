import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { unsupportedTypeScript } from "../../transformer/supported.ts";
import { root, writeFiles } from "../support/project.js";
import { createApp, edit, OUTPUT } from "./support/app.js";
import { attempt, sh } from "./support/commands.js";
import { emptyDirectory, install, tarball, workspace } from "./support/install.js";
import { recipe } from "./support/recipes.js";

const RUN = "node --enable-source-maps dist/main.js";
const { exports } = JSON.parse(readFileSync(path.join(root, "package.json"), "utf8"));
// `cyclesafe/nest` needs Nest and `cyclesafe/register` exports nothing. Each has tests of its own.
const ENTRIES = Object.keys(exports).flatMap((name) =>
  /\.json$|nest$|register$/.test(name) ? [] : `cyclesafe${name.slice(1)}`,
);

/** Bundled into files that do not say where their parts come from. */
const UNMARKED = ["typescript", "@babel/parser", "@dagrejs/dagre", "@dagrejs/graphlib", "diff", "jsonc-parser"];

/** Prints each entry point that has exports, by `require` and by `import`. */
const LOAD_ALL = `(async () => {
  for (const name of ${JSON.stringify(ENTRIES)}) {
    if (Object.keys(require(name)).length > 0 && Object.keys(await import(name)).length > 0) console.log(name);
  }
})();`;

test("publint finds nothing", async () => {
  expect(await sh(root, `publint run "${await tarball()}" --strict`)).toContain("All good");
});

test("the types are right for every kind of resolution", async () => {
  expect(await sh(root, `attw "${await tarball()}" --no-definitely-typed`)).toContain("No problems found");
});

describe("installed with npm, beside TypeScript 7 and no other compiler", () => {
  let home;
  beforeAll(async () => {
    home = await workspace("package", ["typescript@7.1", "esbuild@0.28", "eslint@8", "ts-patch@2"]);
    writeFiles(home, { "load-all.cjs": LOAD_ALL });
  });

  test("every entry point loads by require and by import", async () => {
    expect(await sh(home, "node load-all.cjs")).toBe(ENTRIES.join("\n"));
  });

  test("the runtime loads no other package", async () => {
    writeFiles(home, {
      "hooks.mjs": "export function load(url, context, next) { process._rawDebug(url); return next(url, context); }",
      "runtime.cjs": `require("node:module").register("./hooks.mjs", require("node:url").pathToFileURL(__filename));
        const names = ["cyclesafe", "cyclesafe/internal"];
        names.forEach(require);
        Promise.all(names.map((name) => import(name))).then(() => console.log(Object.keys(require.cache).join("\\n")));`,
    });
    const loaded = (await sh(home, "node runtime.cjs")).split("\n").filter((line) => !line.endsWith("runtime.cjs"));
    expect(loaded.map((file) => path.basename(file))).toEqual(expect.arrayContaining(["index.cjs", "index.mjs"]));
    expect(loaded.filter((file) => !file.includes("/node_modules/cyclesafe/dist/"))).toEqual([]);
  });

  test("a bundler builds with our copy of the compiler, for a target that only 7 knows", async () => {
    const compilerOptions = { target: "es2026", lib: ["es2026"] };
    const app = createApp(home, "bundled", { compilerOptions, files: recipe("esbuild") });
    edit(app, "build.mjs", "bundle: true,", 'bundle: true, logLevel: "error",');
    expect(await sh(app, `node build.mjs && ${RUN}`)).toBe(OUTPUT);
  });

  test("our copy takes every target and lib of 7", async () => {
    const help = await sh(home, "tsc --all");
    const valuesOf = (option) => new RegExp(`^--${option}\\b.*\\n.*\\none .*?: (.*)`, "m").exec(help)[1].split(/, |\//);
    const compilerOptions = { target: valuesOf("target").at(-2), lib: valuesOf("lib") };
    expect(compilerOptions.lib).toContain("es2026.json");
    expect(await sh(createApp(home, "libs", { compilerOptions }), "cyclesafe graph")).toContain("flowchart");
  });

  test("a config's imports have types, with no other package", async () => {
    const config = `import cyclesafe from "cyclesafe/unplugin";
      import { withCyclesafe } from "cyclesafe/next";
      import { build } from "esbuild";
      export const built = build({ plugins: [cyclesafe.esbuild()] });
      export const next: { basePath: string } = withCyclesafe({ basePath: "/" });
      // @ts-expect-error -- a path
      cyclesafe.vite({ tsconfig: 1 });`;
    const compilerOptions = { skipLibCheck: false, lib: ["esnext", "dom"], noEmit: true };
    const app = createApp(home, "typed", { type: "module", compilerOptions, files: { "src/config.ts": config } });
    edit(app, "src/book.ts", "with=cents", "with={@link cents}");
    expect(await sh(app, "tsc")).toBe("");
  });

  test("what is bundled has its licence", () => {
    const dist = path.join(home, "node_modules/cyclesafe/dist");
    const read = (name) => readFileSync(path.join(dist, name), "utf8");
    const scripts = readdirSync(dist, { recursive: true }).filter((name) => /\.[cm]js$/.test(name));
    const regions = scripts.flatMap((name) => [
      ...read(name).matchAll(/^\/\/#region .*node_modules\/((?:@.+?\/)?.+?)\//gm),
    ]);
    const bundled = new Set([...UNMARKED, ...regions.map(([, name]) => name)]);
    expect([...bundled]).toEqual(expect.arrayContaining(["ts-api-utils", "webpack-virtual-modules"]));
    for (const name of bundled) {
      const folder = path.join(root, "node_modules", name);
      const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
      expect(read("THIRD-PARTY-NOTICES.txt")).toContain(`== ${name} `);
      expect(read("THIRD-PARTY-NOTICES.txt")).toContain(readFileSync(path.join(folder, licence), "utf8").trim());
    }
  });
});

test("on TypeScript 7, the command in our message makes tspc work, and tsc stays 7", async () => {
  const home = emptyDirectory("one-command");
  writeFiles(home, { "package.json": { private: true, devDependencies: { typescript: "^7" } } });
  await install(home, ["ts-patch@4"]);
  const [, command] = /Run `(.*?)`/.exec(unsupportedTypeScript("7.0.2").text);
  await sh(home, `${command} --prefer-offline --no-audit --no-fund`);
  const app = createApp(home, "app");
  edit(app, "src/book.ts", "with=cents", "with={@link cents}");
  expect(await sh(app, "tsc --version && tsc --noEmit")).toMatch(/^Version 7\./);
  expect(await sh(app, `tspc && ${RUN}`)).toBe(OUTPUT);
});

test.each([
  [
    "npm",
    "npm install --package-lock-only --prefer-offline --no-audit",
    "npm ci --omit=dev --prefer-offline --no-audit",
  ],
  ["pnpm", "pnpm install --lockfile-only --prefer-offline", "pnpm install --prod --frozen-lockfile --prefer-offline"],
])("a production install with %s has 3 packages and at most 6 MB", async (manager, lock, production) => {
  const app = emptyDirectory(`production-${manager}`);
  writeFiles(app, {
    "package.json": {
      dependencies: { cyclesafe: `file:${await tarball()}` },
      devDependencies: { typescript: "6.0", "ts-patch": "3", eslint: "10", "typescript-eslint": "8", vite: "8" },
    },
  });
  const tools = await workspace("pnpm-itself", ["pnpm@10"]);
  const env = { PATH: [path.join(tools, "node_modules/.bin"), process.env.PATH].join(path.delimiter) };
  await sh(app, `${lock} && ${production}`, env);
  const manifests = await sh(app, "find node_modules -type f -name package.json");
  const names = manifests.split("\n").map((file) => path.basename(path.dirname(file)));
  expect(names.sort()).toEqual(["cyclesafe", "saxes", "xmlchars"]);
  expect(Number.parseInt(await sh(app, "du -sk node_modules")) * 1024).toBeLessThan(6_000_000);
  await sh(app, `node -e 'require("cyclesafe/internal"); require("cyclesafe/xml")'`);
});

test("after `ts-patch install`, plain tsc and the bundler plugin each compile once", async () => {
  const home = await workspace("patched", ["typescript@6.0", "ts-patch@3", "esbuild@0.28"]);
  const app = createApp(home, "app", { files: recipe("esbuild") });
  expect(await sh(app, `ts-patch install --silent && tsc -b && ${RUN}`)).toBe(OUTPUT);
  expect(await sh(app, `rm -r dist && node build.mjs && ${RUN}`)).toBe(OUTPUT);
});

describe("on the newest Node", () => {
  let home;
  beforeAll(async () => {
    home = await workspace("newest", [
      "node@26",
      "typescript@6.0",
      "ts-patch@3",
      "esbuild@0.28",
      "pnpm@10",
      "eslint@10",
    ]);
    writeFiles(home, { "load-all.cjs": LOAD_ALL });
    expect(await sh(home, "node --version")).toMatch(/^v26\./);
  });

  test("every entry point loads", async () => {
    expect(await sh(home, "node load-all.cjs")).toBe(ENTRIES.join("\n"));
  });

  test.each(["commonjs", "module"])("tspc builds type %s", async (type) => {
    expect(await sh(createApp(home, type, { type }), `tspc && ${RUN}`)).toBe(OUTPUT);
  });

  test("type stripping fails at run time, and names a build that works", async () => {
    const main = 'import { stringify } from "cyclesafe";\nstringify<number>(1);\n';
    const app = createApp(home, "stripping", { type: "module", files: { "src/main.ts": main } });
    expect((await attempt(app, "node src/main.ts")).output).toMatch(/stringify\(\) was not compiled.*build with tspc/);
  });

  test("a pnpm project builds with tspc, esbuild and ts-node", async () => {
    const app = createApp(emptyDirectory("pnpm"), "app", { files: recipe("esbuild") });
    const packages = `"${await tarball()}" typescript@6.0 ts-patch@3 esbuild@0.28 ts-node@10`;
    await sh(home, `pnpm --dir "${app}" add --prefer-offline ${packages}`);
    expect(await sh(app, `tspc && ${RUN}`)).toBe(OUTPUT);
    expect(await sh(app, `rm -r dist && node build.mjs && ${RUN}`)).toBe(OUTPUT);
    const env = { TS_NODE_COMPILER: "ts-patch/compiler" };
    writeFiles(app, {
      "src/one.ts": 'import { stringify } from "cyclesafe";\nthrow stringify<{ a: 1 }>({ a: 1, b: 2 } as { a: 1 });\n',
    });
    expect((await attempt(app, "ts-node src/one.ts", env)).output).toContain('{"a":1}');
  });
});

test.each(["tspc", "node build.mjs"])("TypeScript 5.3 gets our message and no stack from %s", async (command) => {
  const home = await workspace("too-old", ["typescript@5.3", "ts-patch@3.3", "esbuild@0.28"]);
  const { status, output } = await attempt(createApp(home, "app", { files: recipe("esbuild") }), command);
  expect(status).not.toBe(0);
  expect(output).toContain('TS95140: cyclesafe needs TypeScript 5.4 to 6.0, but "typescript" is 5.3.');
  expect(output).not.toMatch(/^\s+at /m);
});

test("an install from a git URL builds the package", async () => {
  const directory = emptyDirectory("from-git");
  writeFiles(directory, { "package.json": { private: true }, "load-all.cjs": LOAD_ALL });
  // A repository of the files as they are now, whether or not they are committed.
  const repository = emptyDirectory("repository");
  await sh(
    root,
    `git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -cT - | tar -xC "${repository}"`,
  );
  await sh(
    repository,
    "git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm all",
  );
  await sh(
    directory,
    `npm install --prefer-offline --no-audit --no-fund "git+file://${repository}" typescript@6.0 ts-patch@3`,
  );
  expect(await sh(directory, "node load-all.cjs")).toBe(ENTRIES.join("\n"));
  expect(await sh(createApp(directory, "app"), `tspc && ${RUN}`)).toBe(OUTPUT);
});
