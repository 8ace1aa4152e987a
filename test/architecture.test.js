import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, it } from "vitest";
import { compile } from "./support/compile.js";
import { codeOf, readPage } from "./support/pages.js";
import { root } from "./support/project.js";

const PAGE = "docs/architecture.md";

it("the page names only files and folders that exist", () => {
  const named = readPage(PAGE).match(/(?<=`)(src|rules|transformer|test|build)\/[^`]+(?=`)/g);
  expect(named.filter((name) => !existsSync(path.join(root, name)))).toEqual([]);
});

it("the page's entity is rewritten, declared and written as it shows", async () => {
  const [source] = codeOf(PAGE, "ts");
  const { directory } = compile(source, { type: "module", compilerOptions: { declaration: true } });
  const linesOf = (text) => text.split("\n").map((line) => line.trim());
  const built = (name) => linesOf(readFileSync(path.join(directory, "dist", name), "utf8"));
  const [rewritten, json, manifest] = codeOf(PAGE, "text").slice(1);

  expect(built("index.js")).toEqual(expect.arrayContaining(linesOf(rewritten).filter((line) => line !== "…")));
  expect((await import(path.join(directory, "dist/index.js"))).text).toBe(json.trim());
  expect(built("index.d.ts")).toContain(manifest.trim());
});

// The project's own config, without the types that only its other rules need.
const eslint = new ESLint({ cwd: root, overrideConfig: tseslint.configs.disableTypeChecked });

async function brokenRules(filePath, text) {
  const [{ messages }] = await eslint.lintText(text, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

it.each([
  'export { stringify } from "./stringify.js";',
  'export type * from "./stringify.js";',
  'await import("./stringify.js");',
])("lint refuses a circle that is closed by %s", async (text) => {
  expect(await brokenRules("src/runtime/errors.ts", text)).toEqual(["local/no-import-circles"]);
  expect(await brokenRules("src/runtime/new-file.ts", text)).toEqual([]);
});

it.each([
  ["src/model", "../runtime/errors.js"],
  ["src/model", "../analysis/analysis.js"],
  ["src/model", "typescript"],
  ["src/analysis/tags", "../../runtime/errors.js"],
  ["src/analysis", "../internal.js"],
  ["src/runtime", "../model/types.js"],
  ["src/runtime", "node:fs"],
  ["src/shared", "../runtime/errors.js"],
])("lint refuses that %s imports %s", async (folder, specifier) => {
  const text = `export type * from "${specifier}";`;
  expect(await brokenRules(`${folder}/new-file.ts`, text)).toEqual(["no-restricted-imports"]);
});
