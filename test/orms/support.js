import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { run } from "../support/compile.js";
import { textOf } from "../support/graphs.js";

export const POLICIES = ["key", "preserve", "omit", "null"];

/** The three ways to write a type. They are spelled out for each, since a call cannot leave its type open. */
function writersOf(name, type) {
  const calls = ["stringify", "toPlain", "stringifyStream"].map(
    (call) => `(value: any, options?: any): unknown => cyclesafe.${call}<${type}>(value, options)`,
  );
  return `${name}: [${calls.join(", ")}]`;
}

/**
 * Builds fixtures/NAME.ts with the compiler options that the ORMs' own guides ask for, and gives its exports. `as`
 * is added to them, with what `written` needs for each of `types`.
 */
export function runFixture(name, types, compilerOptions) {
  const source = `
    import * as cyclesafe from "cyclesafe";
    ${readFileSync(new URL(`fixtures/${name}.ts`, import.meta.url), "utf8")}
    export const as = { ${Object.entries({ ...types, unknown: "unknown" }).map((entry) => writersOf(...entry))} };
  `;
  return run(source, {
    compilerOptions: {
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      useDefineForClassFields: false,
      ...compilerOptions,
    },
  });
}

/** What `stringify`, `toPlain` and `stringifyStream` write for one type. They have to agree. */
export async function written([text, plain, stream], value, options) {
  const json = text(value, options);
  expect(JSON.stringify(plain(value, options))).toBe(json);
  expect(await textOf(stream(value, options))).toBe(json);
  return JSON.parse(json);
}

/** Lets a query that was started by accident reach the log. */
export function settled() {
  return new Promise((resolve) => setTimeout(resolve, 20));
}
