import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { compile } from "../support/compile.js";
import { thrownBy } from "../support/graphs.js";
import { codeOf } from "../support/pages.js";

const blocks = (language) => codeOf("docs/xml.md", language).map((code) => code.trimEnd());
const { directory, load } = compile(
  Object.fromEntries(blocks("ts").map((source, index) => [`src/${index}.ts`, source])),
);

it("shows what its examples write", () => {
  expect(blocks("ts").map((_, index) => load(`${index}.js`).xml)).toEqual(blocks("xml"));
  const { copy } = load("0.js");
  expect(copy.staff[0].department).toBe(copy);
});

it("loads the parser only with cyclesafe/xml", () => {
  const loadsParser = (...names) => {
    const script = `${names.map((name) => `require("${name}");`).join("")}
      console.log(Object.keys(require.cache).some((file) => file.includes("saxes")))`;
    return execFileSync(process.execPath, ["-e", script], { cwd: directory, encoding: "utf8", env: {} }).trim();
  };
  expect([loadsParser("cyclesafe", "cyclesafe/internal"), loadsParser("cyclesafe/xml")]).toEqual(["false", "true"]);
});

it("exports two functions, which refuse to run uncompiled", async () => {
  const exported = await import("../../dist/xml.mjs");
  expect(Object.keys(exported)).toEqual(["fromXml", "toXml"]);
  for (const call of Object.values(exported)) expect(thrownBy(() => call("<a/>")).code).toBe("setup");
});
