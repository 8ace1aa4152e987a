import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { writeFiles } from "../../test/support/project.js";

/** The path of a program from npm, such as `node@24`. Later runs reuse it. */
export function programOf(name, version) {
  const cwd = path.join(tmpdir(), "cyclesafe-programs", `${name}-${version}`);
  const program = path.join(cwd, "node_modules/.bin", name);
  if (!existsSync(program)) {
    writeFiles(cwd, { "package.json": { private: true } });
    execFileSync("npm", ["install", "--silent", `${name}@${version}`], { cwd, stdio: "inherit" });
  }
  return program;
}

/** The versions of Node that figures are given for, each with its path. */
export function installNodes() {
  return { 24: programOf("node", 24), 26: programOf("node", 26) };
}
