import "reflect-metadata";
import express from "express";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import { run } from "../support/compile.js";
import { date, declare, drawGraph, number, schemas, text } from "../support/random-types.js";

/* Plans are held to what is sent without them. A number for `relations` turns them off, and 1000 changes nothing else. */

const { CyclesafeInterceptor } = createRequire(import.meta.url)("../../dist/nest.cjs");
const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200), endOnFailure: true };
/** An object gets a plan when its keys come again, one level of a document at a time. */
const REPEATS = 5;

const all = fc.sample(schemas(), { seed: RUNS.seed, numRuns: 20 });
const FILES = {
  "src/classes.ts": readFileSync(new URL("fixtures/classes.ts.txt", import.meta.url), "utf8"),
  "src/index.ts": `import type { Response } from "express";
    export * from "./classes";
    ${all.map((schema, at) => declare(schema, `S${at}T`)).join("\n")}
    export const randomSinks = [${all.map(
      (_, at) => `(res: Response, rows: S${at}T0[], tagged?: Tagged) => res.json({ rows, tagged })`,
    )}];
    interface Tagged {
      /** @serialize ignore */
      secret: string;
    }`,
};

const plain = express();
const copying = express().set("json replacer", (_key, value) => value);

function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

/** What Express would send. `copying` has it write a copy. */
function sent(app, sink, value) {
  const response = Object.create(app.response);
  response.get = () => "application/json";
  response.send = (body) => (typeof body === "object" ? response.json(body) : body);
  return outcomeOf(() => sink(response, value));
}

const LEAVES = [() => 5n, () => Buffer.from([1]), () => () => "called", () => new URL("https://example.test/")];
const link = fc.record({ node: fc.nat(5) });
const leaf = fc.oneof(
  fc.record({ leaf: fc.oneof(text, number, date, fc.constantFrom(null, undefined, true)) }),
  fc.record({ make: fc.nat(LEAVES.length - 1) }),
);
const single = fc.oneof({ arbitrary: link, weight: 2 }, leaf);
const list = fc.record({
  as: fc.constantFrom("array", "array", "array", "set"),
  items: fc.array(single, { maxLength: 3 }),
});
const members = fc.record(
  {
    id: fc.oneof({ arbitrary: fc.record({ leaf: fc.nat(9) }), weight: 6 }, leaf),
    name: fc.record({ leaf: text }),
    secret: fc.constant({ leaf: "secret" }),
    code: fc.constant({ leaf: "code" }),
    at: fc.record({ leaf: date }),
    friend: single,
    posts: fc.oneof({ arbitrary: list, weight: 4 }, single),
    extra: fc.oneof(single, list),
  },
  { requiredKeys: [] },
);
const kind = fc.constantFrom("User", "User", "User", "Admin", "Post", "Closed", "Decorated", "Money", "plain", "plain");
const graph = fc.record({
  nodes: fc.array(fc.record({ kind, members }), { minLength: 6, maxLength: 6 }),
  root: fc.oneof(link, list),
});

function build({ nodes, root }, classes) {
  const objects = nodes.map(({ kind }) => (kind === "plain" ? {} : new classes[kind]()));
  const valueOf = ({ node, leaf, make, as, items }) => {
    if (items) return as === "set" ? new Set(items.map(valueOf)) : items.map(valueOf);
    return objects[node] ?? (make === undefined ? leaf : LEAVES[make]());
  };
  for (const [at, { members }] of nodes.entries())
    for (const [name, member] of Object.entries(members)) objects[at][name] = valueOf(member);
  return valueOf(root);
}

describe.each([{}, { cycles: "omit", nulls: "omit", maxDepth: 6 }])("with the config %o", (config) => {
  const compilerOptions = { experimentalDecorators: true };
  const [planned, unplanned] = [{}, { relations: 1000 }].map((more) =>
    run(FILES, { compilerOptions, config: { guard: true, ...config, ...more } }),
  );

  function expectSame(sinkIn, valueIn) {
    const expected = sent(copying, sinkIn(unplanned), valueIn(unplanned));
    for (let count = 0; count < REPEATS; count++)
      for (const app of [plain, copying]) expect(sent(app, sinkIn(planned), valueIn(planned))).toBe(expected);
  }

  test("random types give the same text", () =>
    fc.assert(
      fc.property(fc.noBias(fc.nat(all.length - 1)), fc.boolean(), fc.gen(), (at, lies, gen) => {
        const row = drawGraph(gen, all[at], { loops: true, lies });
        expectSame(
          ({ randomSinks }) => randomSinks[at],
          () => [row, row],
        );
      }),
      RUNS,
    ));

  test("instances give the same text, whatever they are declared as", () =>
    fc.assert(
      fc.property(fc.noBias(fc.nat(planned.sinks.length - 1)), fc.noBias(graph), (at, drawn) =>
        expectSame(
          ({ sinks }) => sinks[at],
          ({ classes }) => build(drawn, classes),
        ),
      ),
      RUNS,
    ));

  test("the interceptor makes the same copy of tagged classes, and of rows whose type was noted", () => {
    const interceptor = new CyclesafeInterceptor({});
    const property = fc.property(
      fc.constantFrom(0, 7, 8),
      fc.subarray(["admin"]),
      fc.noBias(graph),
      (at, groups, drawn) => {
        const value = build(drawn, planned.classes);
        sent(plain, planned.sinks[at], value);
        const copy = (options) => outcomeOf(() => interceptor.serialize(value, { groups, ...options }));
        // This option turns plans off too.
        const expected = copy({ targetMaps: [] });
        for (let count = 0; count < REPEATS; count++) {
          const made = copy();
          expect(made).toStrictEqual(expected);
          expect(JSON.stringify(made)).toBe(JSON.stringify(expected));
        }
      },
    );
    fc.assert(property, RUNS);
  });

  test("those switches do decide whether a plan is followed", () => {
    const isInterpreted = (send) => {
      let stack;
      const row = Object.defineProperty(new (class {})(), "seen", {
        enumerable: true,
        get: () => void (stack = new Error().stack),
      });
      for (let count = 0; count < REPEATS; count++) send(row);
      return !stack.includes("PlanFollower.members");
    };
    const interceptor = new CyclesafeInterceptor({});
    expect(
      [
        (row) => sent(plain, planned.sinks[0], row),
        (row) => sent(copying, planned.sinks[0], row),
        (row) => interceptor.serialize(row, {}),
        (row) => sent(copying, unplanned.sinks[0], row),
        (row) => interceptor.serialize(row, { targetMaps: [] }),
      ].map(isInterpreted),
    ).toEqual([false, false, false, true, true]);
  });
});
