import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { writeFiles } from "../../test/support/project.js";

/** The folder of a package from npm that this checkout does not depend on. Later runs reuse it. */
export function packageOf(name, version) {
  const cwd = path.join(tmpdir(), "cyclesafe-programs", `${name}-${version}`);
  const folder = path.join(cwd, "node_modules", name);
  if (!existsSync(folder)) {
    writeFiles(cwd, { "package.json": { private: true } });
    execFileSync("npm", ["install", "--silent", `${name}@${version}`], { cwd, stdio: "inherit" });
  }
  return folder;
}

/** The path of a program from npm, such as `node@24`. */
export function programOf(name, version) {
  return path.join(packageOf(name, version), "../.bin", name);
}

/** The versions of Node that figures are given for, each with its path. */
export function installNodes() {
  return { 24: programOf("node", 24), 26: programOf("node", 26) };
}
