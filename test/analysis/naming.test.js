import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { applyNaming } from "../../src/analysis/annotations/naming.ts";

it("the table of names in docs/migrating.md has what naming= gives", () => {
  const page = readFileSync(new URL("../../docs/migrating.md", import.meta.url), "utf8");
  const table = page.slice(page.indexOf("| Property")).split("\n\n")[0];
  const rows = table
    .split("\n")
    .slice(2)
    .map((row) => row.match(/\w+/g));
  expect(rows).toHaveLength(4);
  for (const [name, camel, , snake] of rows)
    expect([applyNaming(name, "camel"), applyNaming(name, "snake")]).toEqual([camel, snake]);
});
