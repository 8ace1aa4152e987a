import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { cyclesafe as plugin, lintable, readFixture } from "../lint/support.js";
import { codeOf } from "../support/pages.js";
import { PLUGIN, root } from "../support/project.js";
import { recipe } from "../toolchain/support/recipes.js";
import { cyclesafe, folderWith } from "./support/command.js";
import { copyPackageTo, TYPESCRIPT_7 } from "./support/installed.js";

const CYCLIC = "cyclesafe/no-cyclic-serialization";
const TEAM = "export interface Team { members: Member[] }\nexport interface Member { team: Team }\n";
const sending = (from = "./team") =>
  `import type { Team } from "${from}";\nexport const send = (team: Team) => JSON.stringify(team);\n`;
const LEAN = { strict: true, lib: ["es5"], types: [] };
const APP = {
  "package.json": {},
  "tsconfig.json": { compilerOptions: LEAN, include: ["src"] },
  "src/team.ts": TEAM,
  "src/send.ts": sending(),
};

/** The exit code, standard error, and each report as `file:line rule`. */
async function check(directory, args = [], options) {
  const { status, stdout, stderr } = await cyclesafe(directory, ["check", "--format=json", ...args], options);
  const found = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(({ line, ruleId }) => `${path.relative(directory, filePath)}:${line} ${ruleId}`),
  );
  return { status, found, stderr };
}

describe("reports what ESLint reports", () => {
  const comments = [
    `SEND // eslint-disable-line`,
    `SEND /* eslint-disable-line no-console, "${CYCLIC}" -- why */`,
    `SEND // eslint-disable-line no-console`,
    `// eslint-disable-next-line ${CYCLIC} -- why\nSEND\nSEND`,
    `/* eslint-disable-next-line\n   ${CYCLIC} */\nSEND`,
    `// eslint-disable-next-line no-console -- ${CYCLIC}\nSEND`,
    `// eslint-disable\nSEND`,
    `/** eslint-disable */\nSEND`,
    `void "/* eslint-disable */";\nvoid \`\${1}// eslint-disable-next-line\`;\nSEND`,
    `SEND /* eslint-disable */ SEND /* eslint-enable no-console */\nSEND\n/* eslint-enable ${CYCLIC} */\nSEND`,
    `/* eslint-disable ${CYCLIC} */\nSEND\n/* eslint-enable */\nSEND`,
  ];
  const head = 'import type { Team } from "./loop.js";\ndeclare const team: Team;\n';
  const fixtures = readdirSync(path.join(root, "test/lint/fixtures")).filter((name) => name.endsWith(".ts.txt"));
  const files = {
    ...Object.fromEntries(fixtures.map((name) => name.slice(0, -4)).map((name) => [`src/${name}`, readFixture(name)])),
    "src/loop.ts": TEAM,
    "src/comments.ts": head + comments.join("\n").replaceAll("SEND", "JSON.stringify((team));"),
    "src/off.ts": `/* eslint no-console: 2, ${CYCLIC}: ["off"] */\n${sending("./loop.js")}`,
    "src/documented.ts": codeOf("docs/check.md", "ts")[0],
  };
  let project;
  beforeAll(() => {
    project = lintable(files);
  });

  test.each([
    ["recommended", []],
    ["strict", ["--strict"]],
  ])("with the %s config, and the same comments", async (config, args) => {
    const show = (name, { line, column, endLine, endColumn, ruleId, message }) =>
      `${name} ${line}:${column}-${endLine}:${endColumn} ${ruleId.replace(/^TS\d+/, "cyclesafe/valid-serializer")} ${message}`;
    const configs = [plugin.configs[config], { linterOptions: { reportUnusedDisableDirectives: "off" } }];
    const expected = Object.keys(files).flatMap((name) =>
      project.lint(name, configs).map((message) => show(name, message)),
    );
    const { stdout } = await cyclesafe(project.directory, ["check", "--format=json", ...args]);
    const actual = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
      messages.map((message) => show(path.relative(project.directory, filePath), message)),
    );
    expect(actual.sort()).toEqual(expected.sort());
    expect(actual.length).toBeGreaterThan(100);
    expect(actual.filter((line) => line.startsWith("src/comments.ts"))).toHaveLength(9);
    expect(actual.filter((line) => /^src\/(off|documented)\.ts/.test(line))).toEqual([]);
  });
});

test("the documented config of oxlint has the recommended rules", () => {
  const { rules } = JSON.parse(recipe("oxlint", "docs/check.md")[".oxlintrc.json"]);
  expect(rules).toEqual(plugin.configs.recommended.rules);
});

describe("an untouched project", () => {
  test.each([
    ["TypeScript 7", TYPESCRIPT_7, { target: "es2026", singleThreaded: true }],
    ["no TypeScript", {}, {}],
    [
      "TypeScript 4",
      { "node_modules/typescript/package.json": { version: "4.9.5" } },
      { module: "commonjs", target: "es2017", baseUrl: ".", importsNotUsedAsValues: "error" },
    ],
  ])("with %s", async (version, files, compilerOptions) => {
    const directory = folderWith({
      ...APP,
      ...files,
      "tsconfig.json": { compilerOptions },
      // Only TypeScript 6 and later leave these out by default.
      "node_modules/@types/ring/index.d.ts": "interface Ring { owner: Owner }\ninterface Owner { ring: Ring }",
      "src/send.ts": `${sending()}export const text = (ring: { of: Team } & Ring) => JSON.stringify(ring);`,
    });
    const lines = version === "TypeScript 7" ? [2] : [2, 3];
    expect(await check(directory, [], { home: copyPackageTo(directory) })).toEqual({
      status: 1,
      found: lines.map((line) => `src/send.ts:${line} ${CYCLIC}`),
      stderr: "",
    });
  });

  test("with TypeScript 4 and a package whose exports name no types", async () => {
    const directory = folderWith({
      "package.json": {},
      "tsconfig.json": { compilerOptions: { module: "commonjs", target: "es2017" } },
      "node_modules/typescript/package.json": { version: "4.9.5" },
      "node_modules/old/package.json": { types: "index.d.ts", exports: { node: "./index.js" } },
      "node_modules/old/index.d.ts": "export declare const seen: Set<string>;",
      "src/send.ts": 'import { seen } from "old";\nexport const text = JSON.stringify(seen);',
    });
    const { found } = await check(directory, [], { home: copyPackageTo(directory) });
    expect(found).toEqual(["src/send.ts:2 cyclesafe/no-lossy-serialization"]);
  });

  test("with no tsconfig", async () => {
    const directory = folderWith({ "package.json": {}, "team.ts": TEAM, "api/send.ts": sending("../team.ts") });
    expect(await check(directory)).toEqual({ status: 1, found: [`api/send.ts:2 ${CYCLIC}`], stderr: "" });
  });

  test("a monorepo: each file once, under its own config, with references unbuilt", async () => {
    const base = "../../tsconfig.base.json";
    const directory = folderWith({
      "package.json": {},
      "tsconfig.base.json": { compilerOptions: { ...LEAN, composite: true } },
      "packages/model/package.json": {},
      "packages/model/tsconfig.json": { extends: base, compilerOptions: { outDir: "dist" } },
      "packages/model/team.ts": TEAM,
      "packages/model/send.ts": sending(),
      "packages/web/package.json": {},
      "packages/web/tsconfig.json": { files: [], references: [{ path: "config/app.json" }] },
      "packages/web/config/app.json": {
        extends: `../${base}`,
        compilerOptions: { rootDir: "..", paths: { "~/*": ["../../model/*"] } },
        files: ["../main.ts"],
        references: [{ path: "../../model" }],
      },
      "packages/web/tsconfig.spec.json": { extends: base, include: ["*.spec.ts"] },
      "packages/web/main.ts": 'import "./imported";',
      "packages/web/imported.ts": sending("~/team"),
      "packages/web/a.spec.ts": sending("../model/team"),
      "packages/web/script.ts": sending("../model/team"),
      "packages/web/.cache/hidden.ts": sending("../../model/team"),
    });
    const reports = (...names) => names.map((name) => `packages/${name}.ts:2 ${CYCLIC}`);
    expect(await check(directory)).toEqual({
      status: 1,
      found: reports("model/send", "web/a.spec", "web/imported"),
      stderr: "cyclesafe: Left out 1 file that no tsconfig includes: packages/web/script.ts.\n",
    });
    expect((await check(directory, ["packages/web/script.ts", "packages/model", "package.json"])).found).toEqual(
      reports("model/send", "web/script"),
    );
    expect((await check(directory, ["-p", "packages/web"])).found).toEqual(reports("model/send", "web/imported"));
  });
});

test("compile errors have their codes, and no comment silences them", async () => {
  const directory = folderWith({
    "package.json": {},
    "tsconfig.json": { compilerOptions: { ...LEAN, plugins: [{ ...PLUGIN, cycles: "never" }] } },
    "tag.ts": "/* eslint-disable */\n/** @serializable cicles=key */\nexport class Tagged {}",
    "lost.ts":
      '/* eslint-disable */ import type { Gone } from "./gone";\n/** @serializable */\nexport class Lost { gone?: Gone }',
    "broken.ts": "export const = ;",
    "typed.ts": "export const wrong: string = 1;",
    "quiet.ts": `${TEAM}// oxlint-disable-next-line ${CYCLIC}\nexport const text = (team: Team) => JSON.stringify(team);`,
  });
  expect(await check(directory)).toEqual({
    status: 1,
    found: ["broken.ts:1 TS1134", "lost.ts:3 TS95154", "tag.ts:2 TS95103", "tsconfig.json:10 TS95131"],
    stderr: "cyclesafe: Found no types for 1 import, whose values the rules cannot see: ./gone.\n",
  });
});

describe("output", () => {
  test("text, with nothing on standard error in a pipe", async () => {
    const { stdout, stderr } = await cyclesafe(folderWith(APP), ["check"]);
    expect(stdout).toMatch(
      /^src\/send.ts:2:52 error cyclesafe\/[\w-]+\n {2}.*Team.*\n\nChecked 2 files and found 1 problem.\n$/,
    );
    expect(stderr).toBe("");
  });

  test("a rule that is skipped finds nothing", async () => {
    expect(await cyclesafe(folderWith(APP), ["check", "--skip", `no-lossy-serialization,${CYCLIC}`])).toEqual({
      status: 0,
      stdout: "Checked 2 files and found no problems.\n",
      stderr: "",
    });
  });

  test("names stay text, in a terminal and for GitHub, whose paths start at the repository", async () => {
    const directory = folderWith({
      "app/tsconfig.json": { compilerOptions: LEAN },
      "app/a,b%.ts": `${TEAM.replace("members", '"\\n::x\\u001b%"')}export const text = (team: Team) =>\nJSON.stringify(team);`,
    });
    const run = (format) =>
      cyclesafe(path.join(directory, "app"), ["check", "--format", format], { env: { GITHUB_WORKSPACE: directory } });
    const [command, ...rest] = (await run("github")).stdout.split("\n");
    const place = "file=app/a%2Cb%25.ts,line=4,endLine=4,col=16,endColumn=20";
    expect(command).toMatch(new RegExp(`^::error ${place},title=${CYCLIC}::.*::x.*%25`));
    expect(rest).toEqual(["Checked 1 file and found 1 problem.", ""]);
    expect((await run("text")).stdout.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  });

  test.runIf(process.platform === "linux")("a terminal gets a progress line, which is gone at the end", () => {
    const command = `"${process.execPath}" "${path.join(root, "dist/cli.mjs")}" check src/team.ts`;
    const env = { ...process.env, TERM: "xterm", NO_COLOR: "1" };
    const screen = execFileSync("script", ["-qec", command, "/dev/null"], {
      cwd: folderWith(APP),
      env,
      encoding: "utf8",
    });
    expect(screen.split("\r\u001b[K").slice(-2)).toEqual([
      "Checked 0 of 1: src/team.ts",
      "Checked 1 file and found no problems.\r\n",
    ]);
  });
});

describe("what cannot be checked exits with 2", () => {
  test("a broken tsconfig, while the other projects are checked", async () => {
    const directory = folderWith({ ...APP, "old/tsconfig.json": { extends: "gone" }, "old/a.ts": "" });
    expect(await check(directory)).toEqual({
      status: 2,
      found: [`src/send.ts:2 ${CYCLIC}`],
      stderr: "cyclesafe: old/tsconfig.json:2: File 'gone' not found.\n",
    });
  });

  test.each([
    ["", { "a.ts": 'import express from "express";' }, "Install the project's packages first"],
    ["", { "a.js": "" }, "There are no TypeScript files to check in"],
    ["scr", APP, "There is no file or folder scr."],
    ["--format xml", APP, "--format takes text, json or github, not xml."],
    ["--skip no-cyclic-serialisation", APP, "Did you mean no-cyclic-serialization?"],
  ])("check %s %#", async (line, files, message) => {
    const result = await cyclesafe(folderWith(files), ["check", ...line.split(" ").filter(Boolean)]);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
