import { mkdtempSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { expect, test } from "vitest";
import { createProject, root, writeFiles } from "../support/project.js";

const require = createRequire(import.meta.url);
const ts = require("typescript");
const transformer = require(path.join(root, "dist/transformer.cjs"));
const SOURCE = 'import { stringify } from "cyclesafe";\nstringify(1);\n';

/** A file with no tsconfig and no package above it. */
function loneFile() {
  const directory = mkdtempSync(path.join(realpathSync(os.tmpdir()), "cyclesafe-"));
  writeFiles(directory, { "index.ts": SOURCE });
  return path.join(directory, "index.ts");
}

test("a build that runs another compiler than ours emits nothing", () => {
  const program = ts.createProgram([loneFile()], { noLib: true, types: [] });
  transformer.default(program, undefined, {}, { ts: { version: "5.9.0" } });
  expect(program.getOptionsDiagnostics()).toMatchObject([{ code: 95141 }]);
  expect(program.emit()).toMatchObject({ emitSkipped: true, diagnostics: [{ code: 95141 }] });
});

test("a bundler is told of a file that has no tsconfig", () => {
  const { load } = require(path.join(root, "dist/unplugin.cjs")).rollup();
  expect(() => load.handler.call({}, loneFile())).toThrow(/TS95149: .*index\.ts/);
});

test("Jest is told that ts-jest is missing", () => {
  const file = loneFile();
  const options = { config: { rootDir: path.dirname(file) } };
  expect(() => transformer.default.createTransformer().getCacheKey(SOURCE, file, options)).toThrow("TS95150");
});

test("a text that is not the file's is refused, unless it differs by a byte order mark", () => {
  const fileName = path.join(
    createProject({ "src/index.ts": SOURCE }, { compilerOptions: { types: [] } }),
    "src/index.ts",
  );
  const transpile = (text) =>
    ts.transpileModule(text, { fileName, transformers: { before: [transformer.factory({})] } }).outputText;
  expect(transpile(`\uFEFF${SOURCE}`)).toContain("stringify(1, void 0, __cyclesafe.");
  expect(() => transpile(`debugger;\n${SOURCE}`)).toThrow("TS95148");
});
