import { createRequire } from "node:module";
import type { ESLint, Linter } from "eslint";
import { asObject } from "../config/json.js";
import type { Setup } from "../init/setup.js";
import { isFile } from "../project/workspace.js";
import { fail, type Finding, ok, skip, warn } from "./finding.js";
import { checkPackage } from "./versions.js";

/** Asks ESLint itself which config the sources get. Lint is optional, so going without it is no failure. */
export async function checkLint({ workspace, lintConfig, tasks }: Setup, sources: readonly string[]): Promise<Finding> {
  const task = tasks.find(({ file }) => file === lintConfig);
  const off = warn("The lint rules are not on.", task?.instruction ?? "Run `npx cyclesafe init`.");
  if (!isFile(workspace.resolve(lintConfig)) || lintConfig.includes(".eslintrc")) return off;
  const version = checkPackage(workspace, "eslint");
  if (version.status !== "ok") return { ...version, status: "warn" };

  let configs: Linter.Config[];
  try {
    const eslint = createRequire(workspace.resolve("package.json"))("eslint") as { ESLint: typeof ESLint };
    const overrideConfigFile = /(^|\/)eslint\.config\.\w+$/.test(lintConfig) ? undefined : lintConfig;
    const linter = new eslint.ESLint({ cwd: workspace.root, overrideConfigFile });
    const found = await Promise.all(sources.map((file) => linter.calculateConfigForFile(file)));
    configs = (found as (Linter.Config | undefined)[]).filter((config) => config !== undefined);
  } catch (error) {
    return fail(`ESLint cannot load ${lintConfig}.`, error instanceof Error ? error.message : String(error));
  }

  if (sources.length === 0) return skip("Lint: there is no source file to ask ESLint about");
  const checked = configs.filter(hasOurRules);
  if (checked.length === 0) return off;
  if (checked.some(hasTypes)) return ok(`${version.text} runs the rules with type information`);
  return fail(
    `${lintConfig} has the rules, but no type information for them.`,
    "Set `parserOptions.projectService`: https://typescript-eslint.io/getting-started/typed-linting",
  );
}

function hasOurRules({ rules = {} }: Linter.Config): boolean {
  return Object.entries(rules).some(([id, entry]) => id.startsWith("cyclesafe/") && [entry].flat()[0] !== 0);
}

function hasTypes({ languageOptions }: Linter.Config): boolean {
  const { project, projectService, programs } = asObject(languageOptions?.parserOptions);
  return [project, projectService, programs].some(Boolean);
}
