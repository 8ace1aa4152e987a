import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { root, writeFiles } from "../../support/project.js";

/** Runs the built command with its output piped. */
export function cyclesafe(cwd, args, { env, home = root } = {}) {
  const options = { cwd, env: { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, NODE_PATH: "", ...env } };
  return new Promise((resolve) => {
    execFile(process.execPath, [path.join(home, "dist/cli.mjs"), ...args], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** A folder outside the checkout, whose own configs and packages would otherwise be found above it. */
export function folderWith(files) {
  const directory = mkdtempSync(path.join(realpathSync(os.tmpdir()), "cyclesafe-cli-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  writeFiles(directory, files);
  return directory;
}

/** The text of every file in the folder, by name. */
export function contentsOf(directory) {
  const files = readdirSync(directory, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => path.join(parentPath, name));
  return Object.fromEntries(paths.map((file) => [path.relative(directory, file), readFileSync(file, "utf8")]));
}
