import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { linkNode } from "../../support/programs.js";
import { sh } from "../../toolchain/support/commands.js";

const dependencies = JSON.parse(readFileSync(new URL("packages.json", import.meta.url), "utf8"));

/** Only their own files are needed, and their dependencies would double the install. */
const UNPACKED = { nuxt: "4" };

/** Outside the checkout, whose packages have other versions. Later runs reuse it. */
export const workspace = path.join(realpathSync(os.tmpdir()), "cyclesafe-reports");

async function unpack(name, version) {
  const directory = path.join(workspace, "node_modules", name);
  mkdirSync(directory, { recursive: true });
  const archive = await sh(directory, `npm pack --silent --prefer-offline --ignore-scripts ${name}@${version}`);
  await sh(directory, `tar -xzf ${archive} --strip-components 1`);
  rmSync(path.join(directory, archive));
}

export async function install() {
  const wanted = JSON.stringify([dependencies, UNPACKED]);
  const stamp = path.join(workspace, "installed.json");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  mkdirSync(workspace, { recursive: true });
  writeFileSync(path.join(workspace, "package.json"), JSON.stringify({ private: true, dependencies }));
  await sh(
    workspace,
    "npm install --ignore-scripts --legacy-peer-deps --omit=optional --prefer-offline --no-audit --no-fund",
  );
  linkNode(workspace, 24);
  for (const [name, version] of Object.entries(UNPACKED)) await unpack(name, version);
  writeFileSync(stamp, wanted);
}
