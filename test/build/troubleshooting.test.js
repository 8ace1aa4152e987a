import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/project.js";

const page = readFileSync(path.join(root, "docs/troubleshooting.md"), "utf8");

/** The source of a folder, with the escapes of template literals undone. */
function sourceOf(folder) {
  return readdirSync(path.join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readFileSync(path.join(root, folder, name), "utf8").replaceAll("\\`", "`"))
    .join("\n");
}

function rowsOf(text) {
  return [...text.matchAll(/^\| (?!code |message |-)(.*) \|$/gm)].map(([, row]) =>
    row.split(" | ").map((cell) => cell.trim()),
  );
}

/** The parts of a quoted message that the source lacks. */
function misquoted(quote, source) {
  return quote.split("…").filter((part) => !source.includes(part.trim()));
}

test("every compile error has a row that quotes it", () => {
  const catalogue = sourceOf("src/diagnostics");
  const rows = rowsOf(page).filter(([code]) => code.startsWith("TS951"));
  const codes = [...catalogue.matchAll(/\b951\d\d\b/g)].map(([code]) => `TS${code}`);
  expect(rows.map(([code]) => code)).toEqual([...new Set(codes)].sort());
  expect(rows.flatMap(([, quote]) => misquoted(quote, catalogue))).toEqual([]);
});

test("every run-time message is quoted as the runtime has it", () => {
  const runtime = sourceOf("src/runtime");
  const rows = rowsOf(page.slice(page.indexOf("## Run-time errors")));
  expect(rows.length).toBeGreaterThan(20);
  expect(rows.flatMap(([quote]) => misquoted(quote, runtime))).toEqual([]);
});
