import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../support/project.js";
import { cyclesafe, folderWith } from "./support/command.js";

const manifest = JSON.parse(readFileSync(path.join(root, "package.json"), "utf8"));

test("help", async () => {
  const pages = await Promise.all(
    [["--help"], ["init", "-h"], ["help", "doctor"], ["graph", "--help"]].map((args) => cyclesafe(root, args)),
  );
  expect(pages.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  await expect(pages.map(({ stdout }) => stdout).join("\n")).toMatchFileSnapshot("golden/help.txt");
});

test("version", async () => {
  expect(await cyclesafe(root, ["--version"])).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: "" });
});

test.each([
  [{}, false],
  [{ FORCE_COLOR: "1" }, true],
  [{ FORCE_COLOR: "0" }, false],
])("colour in a pipe with %j: %s", async (env, hasColour) => {
  expect((await cyclesafe(root, ["--help"], { env })).stdout.includes("\u001b[")).toBe(hasColour);
});

test.each([
  ["", "Name a command."],
  ["docter", "There is no command docter. Did you mean doctor?"],
  ["constructor", "There is no command constructor."],
  ["init --dryrun", "init has no option --dryrun. Did you mean --dry-run?"],
  ["init --yes=no", "--yes takes no value."],
  ["doctor now", 'doctor did not expect "now".'],
  ["graph --out --depth 1", "--out needs a value."],
  ["graph --format svg", "--format takes mermaid or html, not svg."],
  ["graph User --depth -1", "--depth takes a whole number, not -1."],
  ["graph --depth 1", "--depth counts from a type."],
  ["graph -p gone", "--project names gone, which is neither"],
  ["init", "There is no tsconfig.json in"],
])("`cyclesafe %s` is refused", async (line, message) => {
  const result = await cyclesafe(folderWith({ "package.json": {} }), line.split(" ").filter(Boolean));
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(`cyclesafe: ${message}`) });
});

describe.each([
  ["no TypeScript", {}, /TypeScript is not installed/],
  // Only the version is looked at. The toolchain tests install the real one.
  ["TypeScript 7", { "node_modules/typescript/package.json": { version: "7.0.2" } }, /"typescript" is 7\.0\.2/],
])("with %s", (_, files, message) => {
  test("init works, and the other commands say what to install", async () => {
    const directory = folderWith({
      "package.json": {},
      "tsconfig.json": {},
      "vite.config.ts": "export default {} as Config;",
      ...files,
    });
    const home = path.join(directory, "node_modules/cyclesafe");
    for (const name of ["dist", "package.json"])
      cpSync(path.join(root, name), path.join(home, name), { recursive: true });
    for (const name of Object.keys(manifest.dependencies)) {
      mkdirSync(path.dirname(path.join(directory, "node_modules", name)), { recursive: true });
      symlinkSync(path.join(root, "node_modules", name), path.join(directory, "node_modules", name), "junction");
    }

    const init = await cyclesafe(directory, ["init", "--yes"], { home });
    expect(init).toMatchObject({ status: 0, stdout: expect.stringContaining("npm install -D typescript@6.0") });
    expect(init.stdout).toContain("cyclesafe.vite()");

    const graph = await cyclesafe(directory, ["graph"], { home });
    expect(graph).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
    expect(graph.stderr.trim().split("\n")).toHaveLength(1);

    const doctor = await cyclesafe(directory, ["doctor"], { home });
    expect(doctor).toEqual({ status: 1, stdout: expect.stringMatching(message), stderr: "" });
  });
});
