import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { compile } from "../support/compile.js";
import { codeOf } from "../support/pages.js";

// The recipes print nothing, and have a test of their own.
const examples = codeOf("docs/reading.md", "ts").filter((code) => code.includes("console.log"));
const { directory } = compile(Object.fromEntries(examples.map((code, at) => [`src/example${at}.ts`, code])));

// The zone is far from UTC, so that a date with no zone would show it.
it.each(examples.map((code, at) => [at, code]))("example %i prints what its comments say", (at, code) => {
  const env = { ...process.env, TZ: "Asia/Kolkata", NO_COLOR: "1", FORCE_COLOR: undefined };
  const printed = execFileSync(process.execPath, [`${directory}/dist/example${at}.js`], { encoding: "utf8", env });
  expect(printed.trimEnd().split("\n")).toEqual([...code.matchAll(/\/\/ (.*)/g)].map(([, line]) => line));
});
