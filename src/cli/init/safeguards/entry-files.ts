import path from "node:path";
import { asObject, type Json, readJson } from "../../config/json.js";
import { invocationOf } from "../../project/invocation.js";
import { packageJsonOf } from "../../project/package-json.js";
import type { ScriptCommand } from "../../project/scripts.js";
import { scriptAt, sourceAt } from "../../project/source-files.js";
import { inputsOf, pathsOf } from "../../project/tsconfig.js";
import type { Setup } from "../setup.js";
import { NEST_CONFIGS } from "../tools/nest.js";
import { runsAFile } from "../tools/runners.js";

const USUAL_NAMES = ["src/", ""].flatMap((folder) => ["main", "server", "index", "app"].map((name) => folder + name));
const USUAL_OUTPUT = ["dist", "build", "lib", "out"];

/** The source files that the package's apps start in. The ways to find them are tried in order, until one finds any. */
export function entryFilesOf(setup: Setup): string[] {
  const startedBy = (script: RegExp): string[] =>
    setup.commands
      .flatMap((command) => (script.test(command.script) ? (fileRunBy(setup, command) ?? []) : []))
      .slice(-1);
  const ways = [
    () => nestEntries(setup),
    () => startedBy(/^start$/),
    () => startedBy(/^(dev|serve|start:(prod|dev))$/),
    () => usualEntry(setup),
  ];
  for (const way of ways) {
    const files = way();
    if (files.length > 0) return [...new Set(files)];
  }
  return [];
}

/** The source file that a command runs, itself or as its output. */
function fileRunBy(setup: Setup, command: ScriptCommand): string | undefined {
  if (!runsAFile(command) && !/^pm2(-runtime)?$/.test(command.program)) return undefined;
  const { subcommand, operands } = invocationOf(command);
  const name = subcommand === "test" ? undefined : operands[0];
  if (name === undefined) return undefined;
  const { main = "index.js" } = packageJsonOf(setup.workspace);
  return sourceOf(setup, name === "." ? String(main) : name);
}

function nestEntries(setup: Setup): string[] {
  const { workspace, builds } = setup;
  if (!builds.some(({ tool }) => tool.startsWith("Nest CLI"))) return [];
  const configs = setup.configsOf("nest", NEST_CONFIGS).map((file) => readJson(workspace, file));
  return (configs.length > 0 ? configs : [{}])
    .flatMap((config: Json) => [config, ...Object.values(asObject(config.projects)).map(asObject)])
    .filter(({ type }) => type !== "library")
    .flatMap(({ sourceRoot = "src", entryFile = "main" }) => {
      return sourceAt(workspace, path.join(String(sourceRoot), String(entryFile))) ?? [];
    });
}

/** Whether package.json offers the code to other packages. */
export function isLibrary({ workspace }: Setup): boolean {
  const packageJson = packageJsonOf(workspace);
  // `bun init` gives every project a TypeScript file as its "module", and the compiler as a peer.
  const peers = Object.keys(asObject(packageJson.peerDependencies)).filter((name) => name !== "typescript");
  const hasModule = typeof packageJson.module === "string" && !/\.tsx?$/.test(packageJson.module);
  return hasModule || peers.length > 0 || ["exports", "types", "typings"].some((key) => key in packageJson);
}

/** Guesses the entry file by its name. It has to be compiled, and to run something, not just declare and export. */
function usualEntry(setup: Setup): string[] {
  if (isLibrary(setup)) return [];
  const { workspace } = setup;
  const { module, main = module } = packageJsonOf(workspace);
  const runsSomething = (file: string): boolean => {
    const script = scriptAt(workspace, file);
    if (!script) return false;
    return (
      script.program.body.some(({ type }) => /^(Expression|If|Try)Statement$/.test(type)) ||
      script.calls(/^listen$/).length > 0
    );
  };
  return [
    typeof main === "string" ? sourceOf(setup, main) : undefined,
    ...USUAL_NAMES.map((name) => sourceAt(workspace, name)),
  ]
    .filter((file) => file !== undefined)
    .filter((file) => isCompiled(setup, file) && runsSomething(file))
    .slice(0, 1);
}

function isCompiled(setup: Setup, file: string): boolean {
  return setup
    .projects()
    .flatMap((tsconfig) => inputsOf(setup.workspace, tsconfig) ?? "")
    .some((pattern) => file.startsWith(pattern.replace(/\*.*/, "")));
}

/** `dist/server.js` comes from `src/server.ts`, and `src/server.ts` from itself. */
function sourceOf(setup: Setup, name: string): string | undefined {
  const { workspace } = setup;
  const folders = (option: string): string[] =>
    setup.projects().flatMap((tsconfig) => pathsOf(workspace, tsconfig, "compilerOptions", option) ?? []);
  const file = workspace.nameOf(name);
  const output = [...folders("outDir"), ...USUAL_OUTPUT].find((folder) => `${file}/`.startsWith(`${folder}/`));
  const included = setup.projects().flatMap((tsconfig) => inputsOf(workspace, tsconfig) ?? []);
  const roots = [...folders("rootDir"), ...included.map((pattern) => pattern.replace(/\*.*/, "")), "src", "."];
  const origins = output === undefined ? [] : roots.map((root) => path.join(root || ".", file.slice(output.length)));
  return [file, ...origins].map((one) => sourceAt(workspace, one)).find((one) => one !== undefined);
}
