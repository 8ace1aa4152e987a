import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { createProject, PLUGIN, root } from "../../test/support/project.js";

/** Compiles the subjects with `tspc`, under both our transformer and typia's, and gives the built file. */
export function buildSubjects() {
  const source = readFileSync(path.join(import.meta.dirname, "subjects.ts"), "utf8");
  const compilerOptions = {
    experimentalDecorators: true,
    useDefineForClassFields: false,
    plugins: [PLUGIN, { transform: "typia/lib/transform" }],
  };
  const directory = createProject({ "src/subjects.ts": source }, { compilerOptions });
  execFileSync(process.execPath, [path.join(root, "node_modules/ts-patch/bin/tspc.js")], {
    cwd: directory,
    stdio: "inherit",
  });
  return path.join(directory, "dist/subjects.js");
}
