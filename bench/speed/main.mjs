import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { programOf } from "../../test/support/programs.js";
import { PLUGIN } from "../../test/support/project.js";
import { MAIN_CASES } from "./cases.mjs";

/** Compiles the subjects under both our transformer and typia's, and gives the built file. */
export function buildSubjects(install, type) {
  const source = readFileSync(path.join(import.meta.dirname, "subjects.ts"), "utf8");
  const compilerOptions = {
    experimentalDecorators: true,
    useDefineForClassFields: false,
    plugins: [PLUGIN, { transform: "typia/lib/transform" }],
  };
  return path.join(install({ "src/subjects.ts": source }, { type, compilerOptions }), "dist/subjects.js");
}

/** One ES module with the subjects, the generated code and the runtime. */
function bundled(subjects) {
  const outfile = path.join(path.dirname(subjects), "bundle.js");
  const external = ["reflect-metadata", "class-transformer", "typeorm", "typia"];
  buildSync({ entryPoints: [subjects], outfile, bundle: true, format: "esm", platform: "node", external });
  return outfile;
}

/** A run for each program and format. Each has its cases, with our speed divided by each peer's. */
export function measureSpeed({ install, nodes, only }) {
  const [esm, commonJs] = ["module", "commonjs"].map((type) => buildSubjects(install, type));
  const run = (runtime, program, format, subjects, pattern) => {
    console.error(`${runtime}, ${format}`);
    const args = [path.join(import.meta.dirname, "probe.mjs"), subjects, only ?? pattern];
    const output = execFileSync(program, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
    return { runtime, format, results: JSON.parse(output) };
  };
  const bundle = bundled(esm);
  const bun = programOf("bun", 1);
  return [
    ...Object.entries(nodes).flatMap(([version, node]) => [
      run(`Node ${version}`, node, "ESM", esm, ""),
      run(`Node ${version}`, node, "CommonJS", commonJs, ""),
      run(`Node ${version}`, node, "bundled", bundle, MAIN_CASES),
    ]),
    run("Bun", bun, "ESM", esm, MAIN_CASES),
    run("Bun", bun, "CommonJS", commonJs, MAIN_CASES),
  ];
}
