import { asObject } from "../config/json.js";
import { installCommand, REQUIREMENTS } from "../init/packages.js";
import type { Setup } from "../init/setup.js";
import { compilerProblem } from "../project/compiler.js";
import { installed, majorOf } from "../project/installed.js";
import { manifestOf } from "../project/manifest.js";
import type { Workspace } from "../project/workspace.js";
import { fail, type Finding, ok, warn } from "./finding.js";

const OLDEST_NODE = 20;

export function checkVersions({ workspace, needs, builds }: Setup): Finding[] {
  const { node } = process.versions;
  const compiler = installed("typescript", workspace.root)?.version;
  const problem = compilerProblem(compiler);
  const isUnbundled = builds.some(({ tool }) => /^(tspc|ts-node|Nest CLI)/.test(tool));
  return [
    majorOf(node) >= OLDEST_NODE ? ok(`Node ${node}`) : fail(`Node ${node} is too old. Use ${OLDEST_NODE} or later.`),
    checkRuntime(workspace, isUnbundled),
    problem ? fail(problem) : ok(`TypeScript ${compiler ?? ""}`),
    ...(needs.has("ts-patch") ? [checkPackage(workspace, "ts-patch")] : []),
  ];
}

export function checkPackage(workspace: Workspace, name: keyof typeof REQUIREMENTS): Finding {
  const version = installed(name, workspace.root)?.version;
  const { accepts, specifier } = REQUIREMENTS[name];
  if (version !== undefined && accepts(version)) return ok(`${name} ${version}`);
  return fail(
    version === undefined ? `${name} is not installed.` : `${name} ${version} is not supported.`,
    `Run \`${installCommand(workspace, [specifier], true)}\`.`,
  );
}

function checkRuntime(workspace: Workspace, isUnbundled: boolean): Finding {
  const version = installed("cyclesafe", workspace.root)?.version;
  if (version === undefined) {
    return fail(
      "cyclesafe is not installed in this project.",
      `Run \`${installCommand(workspace, ["cyclesafe"], false)}\`.`,
    );
  }
  const { dependencies, devDependencies } = manifestOf(workspace);
  if (isUnbundled && "cyclesafe" in asObject(devDependencies) && !("cyclesafe" in asObject(dependencies))) {
    return warn(
      `cyclesafe ${version} is in devDependencies, but the built code imports it.`,
      "Move it to dependencies.",
    );
  }
  return ok(`cyclesafe ${version}`);
}
