import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { writeFiles } from "./project.js";

const home = path.join(realpathSync(tmpdir()), "cyclesafe-programs");

/** The folder of that name, which `fill` fills on first use. Test files that run side by side never see half of one. */
function folderOf(name, fill) {
  const link = path.join(home, name);
  if (existsSync(link)) return link;
  mkdirSync(home, { recursive: true });
  const folder = path.join(mkdtempSync(`${link}-`), "files");
  fill(folder);
  try {
    symlinkSync(folder, link, "junction");
  } catch (error) {
    if (error.code !== "EEXIST") throw error;
  }
  return link;
}

/** The folder of a package from npm that this checkout does not depend on. */
export function packageOf(name, version) {
  const folder = folderOf(`npm-${name}-${version}`, (cwd) => {
    writeFiles(cwd, { "package.json": { private: true } });
    execFileSync("npm", ["install", "--silent", `${name}@${version}`], { cwd, stdio: "inherit" });
  });
  return path.join(folder, "node_modules", name);
}

/** The path of a program from npm, such as `bun@1`. */
export const programOf = (name, version) => path.join(packageOf(name, version), "../.bin", name);

/** The path of that major version of Node: conda-forge's build, or without micromamba the copy in npm's `node`. */
export function nodeOf(version) {
  if (spawnSync("micromamba", ["--version"]).error) return programOf("node", version);
  const folder = folderOf(`conda-node-${version}`, (prefix) => {
    const source = ["--override-channels", "--channel", "conda-forge"];
    execFileSync("micromamba", ["create", "--quiet", "--yes", "--prefix", prefix, ...source, `nodejs=${version}`]);
  });
  return path.join(folder, "bin/node");
}

/** Makes that version the `node` among a project's own tools. */
export function linkNode(directory, version) {
  const link = path.join(directory, "node_modules/.bin/node");
  mkdirSync(path.dirname(link), { recursive: true });
  rmSync(link, { force: true });
  symlinkSync(nodeOf(version), link);
}
