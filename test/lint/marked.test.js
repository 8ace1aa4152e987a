import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { Linter as Linter9 } from "eslint9";
import { beforeAll, expect, test } from "vitest";
import { root } from "../support/project.js";
import { cyclesafe, expectMarks, lintable, readFixture } from "./support.js";

const fixtures = readdirSync(path.join(import.meta.dirname, "fixtures")).map((name) => name.replace(/\.txt$/, ""));
const files = {
  ...Object.fromEntries(fixtures.map((name) => [`src/${name}`, readFixture(name)])),
  "src/cases.ts": readFileSync(path.join(root, "test/cases/lint.ts.txt"), "utf8"),
};

/** The examples on the rules' pages. In a wrong one, each line that is reported ends in a comment. */
const examples = Object.keys(cyclesafe.rules).flatMap((rule) => {
  const page = readFileSync(path.join(root, `docs/rules/${rule}.md`), "utf8");
  return page.split(/^#+ /m).flatMap((section, at) =>
    [...section.matchAll(/```ts\n([^]*?)```/g)].map(([, code], index) => ({
      rule,
      heading: section.slice(0, section.indexOf("\n")),
      name: `src/docs/${rule}-${at}-${index}.ts`,
      code: `${code}export {};`,
    })),
  );
});

let project;
beforeAll(() => {
  project = lintable({ ...files, ...Object.fromEntries(examples.map(({ name, code }) => [name, code])) });
});

test.each(Object.keys(files))("%s gives its marked reports under recommended", (name) => {
  expectMarks(project, name);
});

test.each(fixtures.map((name) => `src/${name}`))("%s gives its marked reports under strict", (name) => {
  expectMarks(project, name, { config: cyclesafe.configs.strict });
});

test("ESLint 9 gives the same reports", () => {
  const withNine = project.lint("src/cases.ts", cyclesafe.configs.recommended, new Linter9({ cwd: project.directory }));
  expect(withNine.length).toBeGreaterThan(0);
  expect(withNine).toMatchObject(project.lint("src/cases.ts"));
});

test("messages name the path, the hazard and the fix", async () => {
  const names = ["cases", "orms", "losses", "libraries", "annotated", "page", "nest"].map((name) => `src/${name}.ts`);
  const text = names.flatMap((name) =>
    project.lint(name, cyclesafe.configs.strict).map(({ line, message, suggestions = [] }) => {
      const code = files[name]
        .split("\n")
        .at(line - 1)
        .replace(/ \/\/.*/, "")
        .trim();
      return [code, `  ${message}`, ...suggestions.map(({ desc }) => `  > ${desc}`), ""].join("\n");
    }),
  );
  await expect(text.join("\n")).toMatchFileSnapshot("golden/messages.txt");
});

test.each(examples)("$name is as its page says: $heading", ({ rule, heading, name, code }) => {
  const config = heading.includes("strict") ? cyclesafe.configs.strict : cyclesafe.configs.recommended;
  const marked = code
    .split("\n")
    .flatMap((line, index) => (/\S +\/\/ /.test(line) ? `${index + 1} cyclesafe/${rule}` : []));
  expect(project.typeErrors(name)).toEqual([]);
  expect(marked.length > 0).toBe(heading.startsWith("Wrong"));
  expect(project.lint(name, config).map(({ line, ruleId }) => `${line} ${ruleId}`)).toEqual(marked);
});

test.each([
  ["src/nest.ts", "@Get() shielded()"],
  ["src/nest.ts", "@Get() holdsShielded()"],
  ["src/mongoose-to-json.ts", "JSON.stringify(make<Match>())"],
])("generated code is suggested although a library withholds fields: %s, %s", (name, code) => {
  const line = files[name].split("\n").findIndex((text) => text.includes(code)) + 1;
  const [report, ...others] = project.lint(name).filter((message) => message.line === line);
  expect(others).toEqual([]);
  expect(report.suggestions.map(({ messageId }) => messageId)).toEqual(["addTag", "wrapInToPlain"]);
});
