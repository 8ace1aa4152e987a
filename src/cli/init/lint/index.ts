import { majorOf } from "../../project/installed.js";
import { scriptsOf } from "../../project/package-json.js";
import { Workspace } from "../../project/workspace.js";
import { versionOf } from "../packages.js";
import type { Linter, Setup } from "../setup.js";
import { eslintConfigOf, setUpEslint } from "./eslint.js";
import { oxlintConfigOf, setUpOxlint } from "./oxlint.js";

/** Puts the rules where the project's `lint` script runs them, and adds that script if nothing lints yet. */
export function setUpLint(setup: Setup): Linter {
  const { workspace } = setup;
  const present = linterOf(setup);
  // typescript-eslint cannot load TypeScript 7.
  const fitsEslint = majorOf(versionOf(workspace, "typescript") ?? "0") < 7;
  const tool = present ?? (fitsEslint && !scriptsOf(workspace).has("lint") ? "ESLint" : "check");
  if (!present) addToLintScript(setup, tool === "ESLint" ? "eslint ." : checkCommand(setup));

  if (tool === "check") return { tool, config: "package.json" };
  const config =
    tool === "ESLint" ? (eslintConfigOf(setup) ?? "eslint.config.mjs") : (oxlintConfigOf(setup) ?? ".oxlintrc.json");
  (tool === "ESLint" ? setUpEslint : setUpOxlint)(setup, config);
  return { tool, config };
}

function checkCommand({ workspace, tsconfig }: Setup): string {
  const name = workspace.nameOf(tsconfig);
  return name === "tsconfig.json" ? "cyclesafe check" : `cyclesafe check -p ${name.replace(/^.*\s.*$/, '"$&"')}`;
}

function addToLintScript(setup: Setup, command: string): void {
  // As it was before any edit.
  const text = scriptsOf(new Workspace(setup.workspace.root)).get("lint");
  if (!text) {
    setup.addScript("lint", command);
    return;
  }
  const end = text.length;
  setup.editLine({ file: "package.json", path: [0, "scripts", "lint"], text }, { start: end, end }, ` && ${command}`);
}

/** What the `lint` script runs; else what any script does; else what has a config. */
function linterOf(setup: Setup): Linter["tool"] | undefined {
  const runBy = (isScript: (name: string) => boolean): Linter["tool"] | undefined => {
    const lines = setup.commands
      .filter(({ script }) => isScript(script))
      .map((one) => [one.program, ...one.args].join(" "));
    const runs = (command: RegExp): boolean => lines.some((line) => command.test(line));
    if (runs(/^cyclesafe check\b/)) return "check";
    if (runs(/^(eslint|(next|ng|expo) lint)\b/)) return "ESLint";
    return runs(/^oxlint\b/) ? "oxlint" : undefined;
  };
  return (
    runBy((name) => name === "lint") ??
    runBy(() => true) ??
    (eslintConfigOf(setup) ? "ESLint" : oxlintConfigOf(setup) ? "oxlint" : undefined)
  );
}
