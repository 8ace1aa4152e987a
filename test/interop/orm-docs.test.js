import { expect, it } from "vitest";
import { compile } from "../support/compile.js";
import { codeOf } from "../support/pages.js";
import { COMPILER_OPTIONS } from "../orms/support.js";

const examples = codeOf("docs/orms.md", "ts");

/** A statement whose comment shows the JSON that it gives. */
const SHOWN = /^(.+); \/\/ ([[{].*)$/gm;

it("compiles the examples of docs/orms.md, and they give what they show", () => {
  const files = examples.map((code, index) => [
    `src/${index}.ts`,
    `import "reflect-metadata";\nexport const results: string[] = [];\n${code.replace(SHOWN, "results.push($1);")}`,
  ]);
  const { load } = compile(Object.fromEntries(files), { compilerOptions: COMPILER_OPTIONS });
  const shown = examples.map((code) => [...code.matchAll(SHOWN)].map(([, , json]) => json));
  expect(shown.flat()).not.toEqual([]);
  expect(examples.map((_, index) => load(`${index}.js`).results)).toEqual(shown);
});
