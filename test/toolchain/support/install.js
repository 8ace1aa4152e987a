import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
} from "node:fs";
import os from "node:os";
import path from "node:path";
import { linkNode } from "../../support/programs.js";
import { root, writeFiles } from "../../support/project.js";
import { sh } from "./commands.js";

const digest = (data) => createHash("sha256").update(data).digest("hex").slice(0, 12);

/** Outside the checkout, so that nothing there can stand in for a package that a user would lack. */
const home = path.join(realpathSync(os.tmpdir()), `cyclesafe-toolchain-${digest(root)}`);

/** An empty folder of that name. It stays after the run, for a look at what failed. */
export function emptyDirectory(name, parent = home) {
  const directory = path.join(parent, name);
  rmSync(directory, { recursive: true, force: true });
  mkdirSync(directory, { recursive: true });
  return directory;
}

let packed;

/** The path of the packed package. Its name follows its content, so no package manager serves an older one. */
export function tarball() {
  return (packed ??= (async () => {
    mkdirSync(home, { recursive: true });
    const folder = mkdtempSync(path.join(home, "pack-"));
    await sh(root, `npm pack --ignore-scripts --silent --pack-destination "${folder}"`);
    const fresh = path.join(folder, readdirSync(folder)[0]);
    const file = path.join(home, `cyclesafe-${digest(readFileSync(fresh))}.tgz`);
    renameSync(fresh, file);
    rmSync(folder, { recursive: true });
    return file;
  })());
}

/**
 * Installs what the folder's package.json lists, the packed package, and `packages` such as `"typescript@5.4"`.
 * An entry such as `"node@24"` chooses the Node that commands in the folder run on.
 */
export async function install(directory, packages = []) {
  const node = packages.find((one) => one.startsWith("node@"));
  const specifiers = [await tarball(), ...packages.filter((one) => one !== node)].map((one) => `"${one}"`).join(" ");
  await sh(directory, `npm install --prefer-offline --no-audit --no-fund ${specifiers}`);
  if (node) linkNode(directory, node.slice("node@".length));
}

/**
 * A folder with those packages installed, for projects made inside it with `emptyDirectory(name, folder)`.
 * Later runs reuse it. Test files run side by side, so each needs a name of its own.
 */
export async function workspace(name, packages) {
  const directory = path.join(home, `${name}-${digest(packages.join())}`);
  const manifest = path.join(directory, "package.json");
  if (!existsSync(manifest)) writeFiles(directory, { "package.json": { private: true } });
  const isCurrent = readFileSync(manifest, "utf8").includes(path.basename(await tarball()));
  if (!isCurrent) await install(directory, packages);
  return directory;
}
