import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { root, writeFiles } from "../../support/project.js";
import { emptyDirectory } from "../../toolchain/support/install.js";
import { install, workspace } from "./install.js";

/** An empty project inside the workspace, with the harness in it. Checkouts share the workspace, but no project. */
export async function projectWithHarness(name) {
  await install();
  const directory = emptyDirectory(`${name}-${createHash("sha256").update(root).digest("hex").slice(0, 8)}`, workspace);
  cpSync(path.join(import.meta.dirname, "../harness"), path.join(directory, "harness"), { recursive: true });
  writeFiles(directory, { "harness/package.json": { type: "module" } });
  return directory;
}

/** Runs a script of the harness on Node 24, and gives the JSON that it prints last. */
export async function runHarness(directory, script, { reactServer = false } = {}) {
  const flags = ["--no-warnings", ...(reactServer ? ["--conditions=react-server"] : [])];
  const { stdout } = await promisify(execFile)(
    path.join(workspace, "node_modules/.bin/node"),
    [...flags, `harness/${script}`],
    // No credentials or proxies of the machine reach the SDKs.
    { cwd: directory, env: { HOME: directory, AWS_EC2_METADATA_DISABLED: "true", DO_NOT_TRACK: "1" } },
  );
  return JSON.parse(stdout.split("\n").at(-1));
}
