import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile, generatedIn, run } from "../support/compile.js";
import { INTERPRETED, textOf } from "../support/graphs.js";
import { date, declare, drawGraph, number, schemas, text } from "../support/random-types.js";

const seed = Number(process.env.SEED ?? 20_261_221);
const RUNS = Number(process.env.RUNS ?? 250);
const hasUnion = (schema) => JSON.stringify(schema).includes('"either"');
const anySchemas = fc.sample(schemas(), { seed, numRuns: 60 });
// Where members of a union overlap, a value's fields follow the order of the member chosen.
const jsonSchemas = fc.sample(schemas({ jsonOnly: true }), { seed, numRuns: 50 }).filter((schema) => !hasUnion(schema));
const all = [...anySchemas, ...jsonSchemas];

const { calls, leaves } = run(`
  import { stringify, stringifyStream, toPlain, type PlainOptions, type StringifyOptions } from "cyclesafe";
  ${all.map((schema, index) => declare(schema, `S${index}T`)).join("\n")}
  export const calls = [${all.map(
    (_, index) => `{
      text: (value: any, options?: StringifyOptions) => stringify<S${index}T0[]>(value, options),
      plain: (value: any, options?: PlainOptions) => toPlain<S${index}T0[]>(value, options),
      stream: (value: any, options?: StringifyOptions) => stringifyStream<S${index}T0[]>(value, options),
    }`,
  )}];
  interface Leaves { text: string; number: number; date: Date }
  export const leaves = { text: (rows: Leaves[]) => stringify(rows), plain: (rows: Leaves[]) => toPlain(rows) };
`);

async function outcome(action) {
  try {
    return await action();
  } catch (error) {
    if (error.name !== "CyclesafeError" || error.code === "read") throw error;
    return `${error.code} at ${error.path}`;
  }
}

const OPTIONS = [
  { cycles: "key" },
  { cycles: "key", nulls: "omit" },
  { cycles: "key", relations: "keys" },
  { cycles: "key", relations: "none" },
  { cycles: "preserve", relations: 2 },
  { cycles: "preserve" },
  { cycles: "preserve", arrays: "wrapped" },
  { cycles: "omit" },
  { cycles: "null" },
  { cycles: "error" },
  { cycles: "key", maxDepth: 5, maxItems: 9 },
];

describe("on random types and graphs", () => {
  it.each(OPTIONS)("writer, interpreter, toPlain and stream agree under %j", async (given) => {
    const options = { maxItems: 2000, ...given };
    await fc.assert(
      fc.asyncProperty(fc.noBias(fc.nat(anySchemas.length - 1)), fc.gen(), fc.boolean(), async (index, gen, lies) => {
        const { text, plain, stream } = calls[index];
        const root = drawGraph(gen, all[index], { loops: true, lies });
        const value = [root, root];
        const written = await outcome(() => text(value, options));
        expect(await outcome(() => text(value, { ...options, ...INTERPRETED }))).toBe(written);
        expect(await outcome(() => textOf(stream(value, options)))).toBe(written);
        const normal =
          written.startsWith("[") || written.startsWith("{") ? JSON.stringify(JSON.parse(written)) : written;
        expect(await outcome(() => JSON.stringify(plain(value, options)))).toBe(normal);
        expect(await outcome(() => JSON.stringify(plain(value, { ...options, ...INTERPRETED })))).toBe(normal);
      }),
      { seed, numRuns: RUNS, endOnFailure: true },
    );
  });

  it("gives the bytes of JSON.stringify for loop-free data", () => {
    fc.assert(
      fc.property(
        fc.noBias(fc.nat(jsonSchemas.length - 1)),
        fc.gen(),
        fc.constantFrom(undefined, 2, "\t"),
        (at, gen, indent) => {
          const { text, plain } = calls[anySchemas.length + at];
          const value = [drawGraph(gen, jsonSchemas[at])];
          const native = JSON.stringify(value, null, indent);
          expect(text(value, { indent }).replace("\\u0024id", "$id")).toBe(native);
          expect(JSON.stringify(plain(value), null, indent)).toBe(native);
        },
      ),
      { seed, numRuns: 600, endOnFailure: true },
    );
  });
});

describe("on types too far from the call to have generated functions", () => {
  const near = Array.from({ length: 16 }, (_, n) => `{ near${n}: 1 }?`);
  const project = compile(`
    import { stringify, toPlain, type PlainOptions, type StringifyOptions } from "cyclesafe";
    ${anySchemas
      .slice(0, 30)
      .map((schema, index) => declare(schema, `Far${index}T`))
      .join("\n")}
    type Behind<Root> = [[Root[]], ${near}];
    export const calls = [${anySchemas.slice(0, 30).map(
      (_, index) => `{
        text: (value: any, options?: StringifyOptions) => stringify<Behind<Far${index}T0>>(value, options),
        plain: (value: any, options?: PlainOptions) => toPlain<Behind<Far${index}T0>>(value, options),
      }`,
    )}];
  `);

  it("the runtime's general functions agree with the interpreter", async () => {
    expect(generatedIn(project)).not.toMatch(/^function Far/m);
    const { calls } = project.load();
    const given = fc.constantFrom(...OPTIONS);
    await fc.assert(
      fc.asyncProperty(fc.noBias(fc.nat(29)), fc.gen(), fc.boolean(), given, async (index, gen, lies, some) => {
        const options = { maxItems: 2000, ...some };
        const root = drawGraph(gen, anySchemas[index], { loops: true, lies });
        for (const write of [calls[index].text, (...args) => JSON.stringify(calls[index].plain(...args))]) {
          const interpreted = await outcome(() => write([[[root, root]]], { ...options, ...INTERPRETED }));
          expect(await outcome(() => write([[[root, root]]], options))).toBe(interpreted);
        }
      }),
      { seed, numRuns: 4 * RUNS, endOnFailure: true },
    );
  });
});

it("spells text, numbers and dates as JSON.stringify does, across many fillings of the buffer", () => {
  fc.assert(
    fc.property(fc.array(fc.record({ text, number, date }), { minLength: 400, maxLength: 900 }), (some) => {
      const rows = Array(12).fill(some).flat();
      const native = JSON.stringify(rows);
      expect(leaves.text(rows)).toBe(native);
      expect(leaves.plain(rows)).toEqual(JSON.parse(native));
    }),
    { seed, numRuns: 12, endOnFailure: true },
  );
});

it("keeps a document whole while getters write others, at any place in the buffer", () => {
  const rowsOf = (count, text) => Array.from({ length: count }, (_, number) => ({ text: text(number), number }));
  const calling = (rows, every, write) =>
    rows.map((row, index) =>
      index % every
        ? row
        : {
            get text() {
              return write().slice(-40);
            },
            number: row.number,
          },
    );
  const inner = rowsOf(900, (n) => `inner ${n}`);
  const middle = calling(
    rowsOf(900, (n) => `middle ${n}`),
    299,
    () => leaves.text(inner),
  );
  const outer = calling(
    rowsOf(12_000, (n) => `outer ${n}`),
    101,
    () => {
      const text = leaves.text(middle);
      expect(text === JSON.stringify(middle)).toBe(true);
      return text;
    },
  );
  expect(leaves.text(outer) === JSON.stringify(outer)).toBe(true);
});

it("spells every day around leap years, the epoch and the ends of the four-digit years", () => {
  const years = ["-000001", "0000", "0099", "1599", "1899", "1969", "1999", "2023", "2099", "9998"];
  const rows = years.flatMap((year) =>
    Array.from({ length: 1100 }, (_, day) => ({
      date: new Date(Date.parse(`${year}-01-01T23:59:59.999Z`) + day * 86_400_001),
    })),
  );
  expect(leaves.text(rows)).toBe(JSON.stringify(rows));
  expect(JSON.stringify(leaves.plain(rows))).toBe(JSON.stringify(rows));
});
