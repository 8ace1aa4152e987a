// When two places of a document hold one value: by `$ref`, or by type and key.
import { describe, expect, it } from "vitest";
import { compileTypes, expectRefusal, read } from "./support.js";

/** The type that a value is read as, the type of a place that refers to it, the value, and whether it can be shared. */
const SHARING = [
  ["[number, string]", "[number, string | null]", [1, "a"], true],
  ["[number, string]", "[number, number]", [1, "a"], false],
  ["[number, string]", "[number]", [1, "a"], false],
  ["Map<string, number>", "Map<string, number | null>", { a: 1 }, true],
  ["Map<string, number>", "Map<string, string>", { a: 1 }, false],
  ['"id-1"', "`id-${number}`", "id-1", true],
  ['"other"', "`id-${number}`", "other", false],
  ["`a${string}`", "`b${string}`", "a", false],
  ["Int8Array", "Int16Array", [1], false],
  ["{ message: string }", "Error", { message: "a" }, false],
  ["{ a: number }", "Record<string, number>", { a: 1 }, true],
  ["{ a: number }", "Record<string, string>", { a: 1 }, false],
];

const { as } = compileTypes(
  `interface Day { /** @serialize key */ date: Date; note: string; previous?: Day }
  interface Blob { /** @serialize key */ hash: Uint8Array; size: number; parent?: Blob }
  class Cat { id!: number; lives!: number }
  class Dog { id!: number; tricks!: string[] }
  interface Owner { /** @serialize ref */ pet: Cat | Dog }
  interface Row { id: number; name?: string; size?: { width: number } }`,
  {
    Day: "Day",
    Blob: "Blob",
    Owner: "Owner",
    Rows: "Row[]",
    ...Object.fromEntries(
      SHARING.map(([first, second], at) => [
        `Shared${at}`,
        `{ first: { value: ${first} }; second: { value: ${second} } }`,
      ]),
    ),
  },
);

describe("a reference from a place of another type", () => {
  it.each(SHARING.map((row, at) => [...row, as[`Shared${at}`]]))("%s as %s", (_first, _second, value, fits, type) => {
    const document = { $id: "1", first: { $id: "2", value }, second: { $ref: "2" } };
    if (!fits) return expectRefusal(type, document, expect.stringMatching(/^\$\.second/), /Expected|requires/);
    const { first, second } = read(type, document);
    expect(second).toBe(first);
  });
});

describe("keys", () => {
  it("are compared by value if they are dates or bytes", () => {
    const [date, other] = ["2026-01-01T00:00:00.000Z", "2026-01-02T00:00:00.000Z"];
    const day = read(as.Day, { date, note: "a", previous: { date: other, note: "b", previous: { date } } });
    expect(day.previous.note).toBe("b");
    expect(day.previous.previous).toBe(day);

    const blob = read(as.Blob, { hash: "AQ==", size: 1, parent: { hash: "Ag==", size: 2, parent: { hash: "AQ==" } } });
    expect(blob.parent.size).toBe(2);
    expect(blob.parent.parent).toBe(blob);
  });

  it("cannot make a stub whose class is unknown", () => {
    expectRefusal(as.Owner, { pet: { id: 1 } }, "$.pet", /could be that of Cat or Dog/);
  });

  it.each([
    [{ id: 1, name: "a" }, { id: 1 }],
    [{ id: 1 }, { id: 1, name: "a" }],
    [
      { id: 1, size: { width: 1 } },
      { id: 1, size: { width: 2 } },
    ],
  ])("do not join %j and %j, which differ", (...rows) => {
    expect(read(as.Rows, rows)).toEqual(rows);
  });
});
