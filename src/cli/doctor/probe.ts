import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Setup, ToolName } from "../init/setup.js";
import { CliError } from "../exit.js";
import { installed } from "../project/installed.js";
import { isFile } from "../project/workspace.js";
import { fail, type Finding, listed, ok } from "./finding.js";
import { PROBE_BUILDS, RESULT } from "./probe-builds.js";
import { EXPECTED, filesOf } from "./probe-files.js";

const TIME_LIMIT = 180_000;

class ProbeFailure extends Error {}

/** Builds and runs a small file with the project's own copy of the tool, in a folder that is removed afterwards. */
export function runProbe(setup: Setup, tool: ToolName): Finding {
  const { root } = setup.workspace;
  const build = PROBE_BUILDS[tool];
  const found = installed(build.package, root);
  if (!found) return fail(`${build.package} is not installed, so the probe cannot be built with ${tool}.`);

  const folder = mkdtempSync(path.join(root, "cyclesafe-probe-"));
  // Ctrl+C still ends the tool; surviving it here is what lets the folder be removed.
  const survive = (): undefined => undefined;
  process.on("SIGINT", survive);
  try {
    for (const [name, text] of Object.entries(filesOf(setup, build))) writeFileSync(path.join(folder, name), text);
    const [program, ...args] = build.command;
    const bin = typeof found.bin === "string" ? found.bin : found.bin?.[program];
    node(folder, [build.files?.[program] ? program : path.join(found.directory, bin ?? ""), ...args]);
    if (build.output) runOutput(folder, build.output);
    const result = isFile(path.join(folder, RESULT)) ? readFileSync(path.join(folder, RESULT), "utf8") : "nothing";
    if (result !== EXPECTED) throw new ProbeFailure(`It wrote ${result}, not ${EXPECTED}.`);
    return ok(`A probe built with ${tool} cut its loop and left out its ignored field`);
  } catch (error) {
    if (!(error instanceof ProbeFailure)) throw error;
    const lines = error.message.split("\n").filter((line) => line.trim() && !/^\s+at /.test(line));
    return fail(`The probe failed with ${tool}:`, ...listed(lines));
  } finally {
    rmSync(folder, { recursive: true, force: true });
    process.off("SIGINT", survive);
  }
}

function runOutput(folder: string, output: string): void {
  const file = path.join(folder, output);
  if (!isFile(file)) throw new ProbeFailure(`The build wrote no ${output}.`);
  // Output that is meant for a bundler need not match the "type" of its package.
  const type = /^export /m.test(readFileSync(file, "utf8")) ? "module" : "commonjs";
  writeFileSync(path.join(path.dirname(file), "package.json"), JSON.stringify({ type }));
  writeFileSync(
    path.join(folder, "run.mjs"),
    `import fs from "node:fs";\nimport * as probe from "./${output}";\nfs.writeFileSync("${RESULT}", probe.result ?? probe.default.result);`,
  );
  node(folder, ["run.mjs"]);
}

function node(cwd: string, args: readonly string[]): void {
  const { status, signal, error, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    timeout: TIME_LIMIT,
  });
  if (signal === "SIGINT") throw new CliError("Interrupted.");
  if (status !== 0) throw new ProbeFailure(error?.message ?? stripVTControlCharacters(stdout + stderr));
}
