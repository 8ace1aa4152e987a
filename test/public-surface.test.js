import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { GRAMMAR } from "../src/analysis/tags/grammar.ts";
import { DEFAULTS } from "../src/runtime/settings.ts";
import { ALLOWED } from "../src/shared/option-values.ts";
import { OWN_VERSION } from "../transformer/typescript/find.ts";
import { root } from "./support/project.js";

// What is listed here is a promise. Entries can be added; none can be changed or taken away.

const require = createRequire(import.meta.url);
const manifest = JSON.parse(readFileSync(path.join(root, "package.json"), "utf8"));

const EXPORTS = {
  ".": {
    values: ["CyclesafeError", "assertCompiled", "jsonSchema", "parse", "stringify", "stringifyStream", "toPlain"],
    types: ["CyclePolicy", "CyclesafeErrorCode", "ParseOptions", "Plain", "PlainOptions", "StringifyOptions"],
  },
  "./nest": { values: ["CyclesafeInterceptor"], types: [] },
  "./xml": { values: ["fromXml", "toXml"], types: ["XmlOptions", "Xsd"] },
};

it("has these entry points", () => {
  expect(Object.keys(manifest.exports)).toEqual([
    ".",
    "./eslint",
    "./transformer",
    "./unplugin",
    "./xml",
    "./nest",
    "./register",
    "./next",
    "./internal",
    "./package.json",
  ]);
  expect(Object.keys(manifest.bin)).toEqual(["cyclesafe"]);
});

it("names no tool as a peer, which would decide what can be installed and stay in production", () => {
  expect(manifest.peerDependencies).toEqual({ "@nestjs/common": "*", "class-transformer": "*" });
});

it("carries the compiler that it says it does", () => {
  expect([manifest.devDependencies.typescript, ts.version]).toEqual([OWN_VERSION, OWN_VERSION]);
});

it.each(Object.entries(EXPORTS))("exports these names from %s", async (entry, { values, types }) => {
  const target = manifest.exports[entry];
  expect(Object.keys(await import(path.join(root, target.import.default))).sort()).toEqual(values);
  expect(Object.keys(require(path.join(root, target.require.default))).sort()).toEqual(values);

  const declarations = path.join(root, target.import.types);
  const program = ts.createProgram([declarations], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const declared = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(declarations)));
  expect(declared.map(({ name }) => name).sort()).toEqual([...values, ...types].sort());
});

it("has these tag options", () => {
  expect([...GRAMMAR.serializable.options.keys()]).toEqual([
    "cycles",
    "opt-in",
    "naming",
    "subtypes",
    "name",
    "namespace",
    "with",
    "discriminator",
  ]);
  expect([...GRAMMAR.serialize.options.keys()]).toEqual([
    "ignore",
    "include",
    "name",
    "key",
    "ref",
    "output-only",
    "input-only",
    "with",
    "acyclic",
    "order",
  ]);
});

it("has these options, in calls and in the config, with these defaults", () => {
  expect(Object.entries(ALLOWED).map(([name, values]) => [name, DEFAULTS[name], values])).toEqual([
    ["cycles", "key", ["key", "preserve", "omit", "null", "error"]],
    ["arrays", "plain", ["plain", "wrapped"]],
    ["relations", "all", ["all", "keys", "none", Number]],
    ["nulls", "keep", ["keep", "omit"]],
    ["indent", "", [Number, String]],
    ["html", false, [false, true]],
    ["dates", "string", ["string", "native"]],
    ["unknownKeys", "ignore", ["ignore", "error", "keep"]],
    ["maxDepth", 200_000, [Number]],
    ["maxItems", 5_000_000, [Number]],
    ["maxLength", 256 * 2 ** 20, [Number]],
  ]);
});
