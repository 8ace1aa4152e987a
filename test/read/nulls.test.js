import { expect, it } from "vitest";
import { compileTypes, expectRefusal, read } from "./support.js";

it("a project without strictNullChecks takes null anywhere, and one that omits nulls restores them", () => {
  const declaration = "interface Row { name: string; tags: string[]; born: Date | null }";
  const loose = compileTypes(declaration, { Row: "Row" }, { compilerOptions: { strict: false } }).as.Row;
  expect(read(loose, { name: null, tags: [null], born: null })).toEqual({ name: null, tags: [null], born: null });
  expectRefusal(loose, { name: 1, tags: [], born: null }, "$.name", /Expected a string/);
  expect(loose.schema().properties.name).toEqual({ anyOf: [{ type: "string" }, { type: "null" }] });

  const config = { nulls: "omit", unknownKeys: "error" };
  const terse = compileTypes(declaration, { Row: "Row" }, { config }).as.Row;
  const row = { name: "a", tags: [], born: null };
  expect(terse.parse(terse.write(row))).toEqual(row);
  expectRefusal(terse, { ...row, extra: 1 }, "$.extra", /does not read/);
});
