import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, it } from "vitest";
import { root } from "./support/project.js";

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
