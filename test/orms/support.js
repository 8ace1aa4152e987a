import { readFileSync } from "node:fs";
import { afterEach, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { run } from "../support/compile.js";
import { INTERPRETED, textOf, thrownBy } from "../support/graphs.js";

/** What the ORMs' own guides ask for. */
export const COMPILER_OPTIONS = {
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  useDefineForClassFields: false,
};

/** The three ways to write a type. They are spelled out for each, since a call cannot leave its type open. */
function writersOf(name, type) {
  const calls = ["stringify", "toPlain", "stringifyStream"].map(
    (call) => `(value: any, options?: any): unknown => cyclesafe.${call}<${type}>(value, options)`,
  );
  return `${name}: [${calls.join(", ")}]`;
}

/** Builds fixtures/NAME.ts and gives its exports, and in `as` what `written` needs for each of `types`. */
export function runFixture(name, types) {
  const source = `
    import * as cyclesafe from "cyclesafe";
    ${readFileSync(new URL(`fixtures/${name}.ts`, import.meta.url), "utf8")}
    export const as = { ${Object.entries({ ...types, unknown: "unknown" }).map((entry) => writersOf(...entry))} };
  `;
  return run(source, { compilerOptions: COMPILER_OPTIONS });
}

/** What `stringify`, the interpreter, `toPlain` and `stringifyStream` write for one type. They have to agree. */
export async function written([text, plain, stream], value, options) {
  const json = text(value, options);
  expect(text(value, { ...options, ...INTERPRETED })).toBe(json);
  expect(JSON.stringify(plain(value, options))).toBe(json);
  expect(await textOf(stream(value, options))).toBe(json);
  return JSON.parse(json);
}

/** Runs the tests with the connection open and again after `close`. Neither run may add to `queries`. */
export function describeWithoutQueries(name, queries, close, tests) {
  describe.each(["open", "closed"])(`${name}, with the connection %s`, (state) => {
    beforeAll(async () => {
      if (state === "closed") await close();
      else expect(queries, "the log has to see the queries of the set-up").not.toEqual([]);
    });
    beforeEach(() => void queries.splice(0));
    afterEach(async () => {
      // A lazy load is asynchronous.
      await new Promise((resolve) => setTimeout(resolve, 5));
      expect(queries).toEqual([]);
    });
    tests();
  });
}

/** Checks every policy on a graph whose first loop closes at `path`, a list of keys, on a root with the key `key`. */
export function itCutsTheLoop(types, graph, path, key) {
  const stands = { key, preserve: { $ref: "1" }, omit: undefined, null: null };
  it.each(Object.keys(stands))("cuts a saved two-way graph under %s, and hides what the ORM hides", async (cycles) => {
    for (const type of types) {
      const root = await written(type, graph(), { cycles });
      expect(path.slice(0, -1).reduce((holder, step) => holder[step], root)[path.at(-1)]).toEqual(stands[cycles]);
      expect(JSON.stringify(root)).not.toContain("secret");
    }
  });

  it("names the loop under error", () => {
    const expected = `$${path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("")}`;
    for (const [text] of types) {
      expect(thrownBy(() => text(graph(), { cycles: "error" }))).toMatchObject({ code: "cycle", path: expected });
    }
  });
}
