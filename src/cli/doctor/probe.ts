import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { TRANSFORMER } from "../init/names.js";
import type { Setup, ToolName } from "../init/setup.js";
import { CliError } from "../exit.js";
import { installed } from "../project/installed.js";
import { manifestOf } from "../project/manifest.js";
import { projectsOf } from "../project/tsconfig.js";
import { isFile } from "../project/workspace.js";
import { fail, type Finding, listed, ok } from "./finding.js";
import { PROBE_BUILDS, type ProbeBuild, RESULT } from "./probe-builds.js";

const TIME_LIMIT = 180_000;

/** Both ways in: the generated `toJSON`, which an untyped value reaches, and a compiled call. */
const SOURCE = `import { stringify } from "cyclesafe";

/** @serializable */
class Probe {
  id = 1;
  /** @serialize ignore */
  secret = "leaked";
  self: Probe = this;
}

const untyped: unknown = new Probe();
export const result: string = stringify(new Probe()) + JSON.stringify(untyped);
`;
const EXPECTED = '{"id":1,"self":{"id":1}}'.repeat(2);

/** What it takes to build one file into the probe's own folder. All other options are the project's. */
const OVERRIDES = {
  // Without the project's `types` and other plugins, whose paths would not hold here.
  plugins: [{ transform: TRANSFORMER, transformProgram: true }],
  ...{ rootDir: ".", outDir: "out", outFile: null, declarationDir: null, tsBuildInfoFile: null },
  ...{ noEmit: false, emitDeclarationOnly: false, allowImportingTsExtensions: false, composite: false },
  ...{ declaration: false, declarationMap: false, isolatedDeclarations: null, incremental: false },
  ...{ types: [], skipLibCheck: true },
};
const AS_COMMONJS = {
  module: "node16",
  moduleResolution: "node16",
  verbatimModuleSyntax: false,
  isolatedModules: true,
};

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

function filesOf({ workspace, tsconfig }: Setup, { files, type }: ProbeBuild): Record<string, string> {
  const compilerOptions = { ...OVERRIDES, ...(type && AS_COMMONJS) };
  const base = projectsOf(workspace, tsconfig).find((one) => workspace.owns(one)) ?? tsconfig;
  return {
    "package.json": JSON.stringify({ private: true, type: type ?? manifestOf(workspace).type }),
    "tsconfig.json": JSON.stringify({ extends: base, compilerOptions, files: ["probe.ts"], include: [] }),
    "probe.ts": SOURCE,
    ...files,
  };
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
