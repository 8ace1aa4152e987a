import { expect, it } from "vitest";
import { applyNaming } from "../../src/analysis/annotations/naming.ts";
import { readPage } from "../support/pages.js";

it("the table of names in docs/migrating.md has what naming= gives", () => {
  const page = readPage("docs/migrating.md");
  const table = page.slice(page.indexOf("| Property")).split("\n\n")[0];
  const rows = table
    .split("\n")
    .slice(2)
    .map((row) => row.match(/\w+/g));
  expect(rows).toHaveLength(4);
  for (const [name, camel, , snake] of rows)
    expect([applyNaming(name, "camel"), applyNaming(name, "snake")]).toEqual([camel, snake]);
});
