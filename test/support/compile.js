import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { createProject, root } from "./project.js";

const require = createRequire(import.meta.url);
const ts = require("typescript");

/** Parsing the platform's and the packages' declarations is most of a small build, so builds share them. */
const declarations = new Map();

export function hostFor(options) {
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.getSourceFile = (name, ...rest) => {
    if (name.includes("/.tmp/")) return getSourceFile(name, ...rest);
    const key = `${name} ${options.target} ${options.module}`;
    if (!declarations.has(key)) declarations.set(key, getSourceFile(name, ...rest));
    return declarations.get(key);
  };
  return host;
}

function describeDiagnostic(directory, { code, messageText, file, start, length }) {
  return {
    code,
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
    file: file && path.relative(directory, file.fileName),
    line: file && file.getLineAndCharacterOfPosition(start).line + 1,
    at: file?.text.slice(start, start + length),
  };
}

/** Builds a project on disk in this process, as `tspc` would, and gives its diagnostics. */
export function buildProject(directory) {
  const loaded = require(path.join(root, "dist/transformer.cjs"));
  const config = ts.getParsedCommandLineOfConfigFile(path.join(directory, "tsconfig.json"), undefined, ts.sys);
  const host = hostFor(config.options);
  const program = (loaded.default ?? loaded)(
    ts.createProgram(config.fileNames, config.options, host),
    host,
    {},
    { ts },
  );
  const diagnostics = [...config.errors, ...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics];
  return diagnostics.map((diagnostic) => describeDiagnostic(directory, diagnostic));
}

/** The errors of a project. `files` is the text of src/index.ts, or files by path; options are `createProject`'s. */
export function diagnose(files, options) {
  return buildProject(createProject(typeof files === "string" ? { "src/index.ts": files } : files, options));
}

/** Builds a project that has to have no errors. `load` gives the exports of a built CommonJS file. */
export function compile(files, options) {
  const directory = createProject(typeof files === "string" ? { "src/index.ts": files } : files, options);
  const errors = buildProject(directory);
  if (errors.length > 0) {
    throw new Error(errors.map(({ file, line, code, message }) => `${file}:${line} TS${code} ${message}`).join("\n"));
  }
  return { directory, load: (name = "index.js") => require(path.join(directory, "dist", name)) };
}

/** Builds a project and gives the exports of src/index.ts. */
export function run(files, options) {
  return compile(files, options).load();
}

/** The text of a built project's one generated module. */
export function generatedIn({ directory }) {
  const names = readdirSync(path.join(directory, "dist")).filter((name) => name.startsWith("cyclesafe"));
  if (names.length !== 1) throw new Error(`Expected one generated module, but found: ${names.join(", ")}`);
  return readFileSync(path.join(directory, "dist", names[0]), "utf8");
}
