import { expect, it } from "vitest";
import { thrownBy } from "../support/graphs.js";
import { compileTypes, expectRefusal, read } from "./support.js";

const { as } = compileTypes("", {
  Text: "string",
  Row: "{ id: number }",
  Grid: "number[][]",
  Scores: "Map<string, number>",
  Anything: "unknown",
});

it.each(["utf8", "utf16le"])("maxLength counts characters, not bytes of %s", (encoding) => {
  const bytes = (length) => Buffer.from(JSON.stringify("é".repeat(length)), encoding);
  expect(as.Text.parse(bytes(18), { maxLength: 20 })).toHaveLength(18);
  for (const length of [19, 25, 100])
    expect(thrownBy(() => as.Text.parse(bytes(length), { maxLength: 20 })).code).toBe("limit");
});

it("maxItems counts the lists in a list", () => {
  expect(read(as.Grid, [[], []], { maxItems: 2 })).toEqual([[], []]);
  expectRefusal(as.Grid, [[], [], []], "$[2]", /maxItems/, { maxItems: 2 }, "limit");
});

it("reads on after documents have brought more keys than it remembers", () => {
  for (let id = 0; id < 4000; id++) expect(read(as.Row, { [`key${id}`.padEnd(50)]: 0, id })).toEqual({ id });
});

it("refuses a key without a colon, and one that a Map has twice", () => {
  expectRefusal(as.Row, '{"id" 1}', "$", /expected `:`/);
  expectRefusal(as.Scores, '{"a":1,"a":2}', "$.a", /twice/);
});

it("gives a bigint for a whole number that is too large for any number", () => {
  expect(read(as.Anything, "1".padEnd(400, "0"))).toBe(10n ** 399n);
});
