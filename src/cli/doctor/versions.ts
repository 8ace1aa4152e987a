import { findCompiler } from "../../../transformer/typescript/find.js";
import { asObject } from "../config/json.js";
import { installCommand, needsCompiler, REQUIREMENTS, specifiersOf } from "../init/packages.js";
import type { Need, Setup } from "../init/setup.js";
import { installed, majorOf } from "../project/installed.js";
import { packageJsonOf } from "../project/package-json.js";
import type { Workspace } from "../project/workspace.js";
import { fail, type Finding, ok, warn } from "./finding.js";

const OLDEST_NODE = 20;

export function checkVersions(setup: Setup): Finding[] {
  const { workspace, needs, builds } = setup;
  const { node } = process.versions;
  const isUnbundled = builds.some(({ tool }) => /^(tspc|ts-node|Nest CLI)/.test(tool));
  return [
    majorOf(node) >= OLDEST_NODE ? ok(`Node ${node}`) : fail(`Node ${node} is too old. Use ${OLDEST_NODE} or later.`),
    checkRuntime(workspace, isUnbundled),
    checkCompiler(setup),
    ...(needs.has("ts-patch") ? [checkPackage(workspace, "ts-patch")] : []),
  ];
}

function checkCompiler(setup: Setup): Finding {
  const { workspace } = setup;
  const { version, installed: own } = findCompiler(workspace.root);
  if (own === version) return ok(`TypeScript ${version}`);
  if (!needsCompiler(setup)) return ok(`TypeScript ${version}, cyclesafe's own copy${own ? `, beside ${own}` : ""}`);
  const tools = new Set(setup.builds.map(({ tool }) => tool).filter((tool) => /^(tspc|ts-node|Jest|Nest)/.test(tool)));
  return fail(
    own === undefined
      ? "TypeScript is not installed."
      : `"typescript" is ${own}, and ${[...tools].join(", ") || "cyclesafe"} can run the transformer only on 5.4 to 6.0.`,
    `Run \`${installCommand(workspace, specifiersOf(workspace, "typescript"), true)}\`.`,
  );
}

export function checkPackage(workspace: Workspace, name: Need): Finding {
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
  const { dependencies, devDependencies } = packageJsonOf(workspace);
  if (isUnbundled && "cyclesafe" in asObject(devDependencies) && !("cyclesafe" in asObject(dependencies))) {
    return warn(
      `cyclesafe ${version} is in devDependencies, but the built code imports it.`,
      "Move it to dependencies.",
    );
  }
  return ok(`cyclesafe ${version}`);
}
