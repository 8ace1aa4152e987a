import { scriptsOf } from "../../project/package-json.js";
import { optionOf, type ScriptCommand } from "../../project/scripts.js";
import { projectsOf, settingOf, tsconfigAt } from "../../project/tsconfig.js";
import { isFile } from "../../project/workspace.js";
import type { Setup } from "../setup.js";

/** Turns each `tsc` that writes output into `tspc`. One that only checks types can stay. */
export function setUpTspc(setup: Setup): void {
  const compilers = setup
    .commandsNamed("tsc", "tspc")
    .filter((command) => command.program === "tspc" || emits(setup, command));
  if (compilers.length === 0) return;
  for (const tsconfig of compilers.flatMap((command) => tsconfigsOf(setup, command))) setup.tsconfigs.add(tsconfig);
  for (const command of compilers) useTspc(setup, command);
  // `ts-patch install` makes `tsc` itself run plugins.
  if (setup.commandsNamed("ts-patch").some(({ args }) => args.includes("install"))) return;

  for (const { program, line, words } of compilers) {
    const [word] = words;
    if (program !== "tsc" || !line) continue;
    const isLink = /(^|\.bin\/)tsc$/.test(word.text);
    setup.editLine(line, word, isLink ? word.text.replace(/tsc$/, "tspc") : "node_modules/ts-patch/bin/tspc.js");
  }
}

/** For a project in which no tool was found. */
export function addBuildScript(setup: Setup): void {
  const { workspace, tsconfig } = setup;
  const build = scriptsOf(workspace).get("build");
  if (build !== undefined || !writesOutput(setup, tsconfig)) {
    setup.leave(
      "package.json",
      build === undefined
        ? "no script builds the project, and tsconfig has noEmit"
        : `the build script, \`${build}\`, runs no tool that init knows`,
      "Build with tspc, or add cyclesafe/unplugin to your bundler.",
    );
    return;
  }
  const name = workspace.nameOf(tsconfig);
  const isSolution = projectsOf(workspace, tsconfig).some((one) => one !== tsconfig);
  const target = name === "tsconfig.json" ? [] : [...(isSolution ? [] : ["-p"]), name.replace(/^.*\s.*$/, '"$&"')];
  setup.addScript("build", ["tspc", ...(isSolution ? ["-b"] : []), ...target].join(" "));
  useTspc(setup);
}

function useTspc(setup: Setup, command?: ScriptCommand): void {
  setup.builds.push({ tool: "tspc", config: "package.json", command });
  setup.needs.add("typescript").add("ts-patch");
}

function tsconfigsOf({ workspace }: Setup, command: ScriptCommand): string[] {
  const isBuild = ["-b", "--build"].includes(command.args[0] ?? "");
  const named = isBuild
    ? command.args.filter((word) => !word.startsWith("-"))
    : (optionOf(command, "-p", "--project") ?? []);
  const paths = [named].flat();
  return (paths.length > 0 ? paths : ["."]).map((one) => tsconfigAt(workspace.resolve(one))).filter(isFile);
}

function writesOutput({ workspace }: Setup, tsconfig: string): boolean {
  return projectsOf(workspace, tsconfig).some(
    (one) => settingOf(workspace, one, "compilerOptions", "noEmit")?.value !== true,
  );
}

function emits(setup: Setup, command: ScriptCommand): boolean {
  if (command.args.some((word) => /^(--(clean|init|version|showConfig)|-v)$/.test(word))) return false;
  if (command.args.includes("--noEmit")) return optionOf(command, "--noEmit") === "false";
  const tsconfigs = tsconfigsOf(setup, command);
  return tsconfigs.length === 0 || tsconfigs.some((tsconfig) => writesOutput(setup, tsconfig));
}
