import { expect, it } from "vitest";
import { run } from "../support/compile.js";
import { thrownBy } from "../support/graphs.js";

const { write, read, readCounts, writeAny, readAny } = run(`import { fromXml, toXml } from "cyclesafe/xml";
  interface Box { value: Map<string, number> | [string, boolean] | number[] | { label: string } }
  export const write = (box: Box) => toXml(box);
  export const read = (text: string) => fromXml<Box>(text);
  export const readCounts = (text: string) => fromXml<Record<string, number>>(text);
  export const writeAny = (value: { data: unknown }) => toXml(value);
  export const readAny = (text: string) => fromXml<{ data: unknown }>(text);`);

it.each([[new Map([["a", 1]])], [["a", true]], [[1, 2]], [{ label: "a" }]])("a union gives back %o", (value) => {
  expect(read(write({ value }))).toEqual({ value });
});

it("without i:type, the names of the children tell a list from an object", () => {
  expect(read("<Box><value><double>1</double></value></Box>")).toEqual({ value: [1] });
  expect(read("<Box><value><label>a</label></value></Box>")).toEqual({ value: { label: "a" } });
});

it("a key that is no XML name survives where nothing is declared", () => {
  expect(readAny(writeAny({ data: { "a b": "c" } }))).toEqual({ data: { "a b": "c" } });
});

it("refuses a dictionary's key that is not text", () => {
  const entry = "<KeyValueOfstringdouble><Key><a/></Key><Value>1</Value></KeyValueOfstringdouble>";
  expect(thrownBy(() => readCounts(`<Counts>${entry}</Counts>`)).message).toMatch(/key of an entry has to be text/);
});
