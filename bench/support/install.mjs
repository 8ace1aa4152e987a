import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { createProject, root, writeFiles } from "../../test/support/project.js";

const npm = (cwd, ...args) => execFileSync("npm", [...args, "--silent"], { cwd, encoding: "utf8" }).trim();

/** Packs what `npm run build` last built, installs it, and gives the folder of the installed package. */
function installTarball() {
  mkdirSync(path.join(root, ".tmp"), { recursive: true });
  const directory = mkdtempSync(path.join(root, ".tmp", "installed-"));
  writeFiles(directory, { "package.json": { private: true } });
  const tarball = npm(root, "pack", "--ignore-scripts", "--pack-destination", directory).split("\n").at(-1);
  npm(directory, "install", "--prefer-offline", "--no-audit", "--no-fund", `./${tarball}`);
  return path.join(directory, "node_modules/cyclesafe");
}

let installed;

/** A project that has the packed package, and finds its other packages in this checkout. Options are `createProject`'s. */
export function installUnbuilt(files, options) {
  const directory = createProject(files, options);
  const link = path.join(directory, "node_modules/cyclesafe");
  rmSync(link);
  symlinkSync((installed ??= installTarball()), link, "junction");
  return directory;
}

/** The same, built by `tspc` into its `dist`. */
export function install(files, options) {
  const cwd = installUnbuilt(files, options);
  execFileSync(process.execPath, [path.join(root, "node_modules/ts-patch/bin/tspc.js")], { cwd, stdio: "inherit" });
  return cwd;
}
