import { createRequire } from "node:module";
import path from "node:path";
import type { ESLint, Linter } from "eslint";
import { asObject } from "../config/json.js";
import type { Setup } from "../init/setup.js";
import { filesMatching } from "../project/source-files.js";
import { fail, type Finding, listed, ok, skip } from "./finding.js";

/**
 * Asks ESLint which config each file gets, and checks that it can parse the files that no tsconfig lists. Undefined if
 * the rules are on for no source file.
 */
export async function checkEslint(
  setup: Setup,
  config: string,
  title: string,
  sources: readonly string[],
): Promise<Finding | undefined> {
  const { workspace } = setup;
  if (sources.length === 0) return skip("Lint: there is no source file to ask ESLint about");
  const others = lintedFiles(setup).filter((file) => !sources.includes(file));
  const configs = new Map<string, Linter.Config>();
  let linter: ESLint;
  try {
    const eslint = createRequire(workspace.resolve("package.json"))("eslint") as { ESLint: typeof ESLint };
    const overrideConfigFile = /(^|\/)eslint\.config\.\w+$/.test(config) ? undefined : config;
    linter = new eslint.ESLint({ cwd: workspace.root, overrideConfigFile, ruleFilter: () => false });
    for (const file of [...sources, ...others]) {
      const found = (await linter.calculateConfigForFile(file)) as Linter.Config | undefined;
      if (found && hasOurRules(found)) configs.set(file, found);
    }
  } catch (error) {
    return fail(`ESLint cannot load ${config}.`, error instanceof Error ? error.message : String(error));
  }
  if (!sources.some((file) => configs.has(file))) return undefined;

  const untyped = [...configs].flatMap(([file, found]) => (hasTypes(found) ? [] : workspace.nameOf(file)));
  if (untyped.length > 0) {
    return fail(
      `${config} has the rules, but no type information for them${untyped.length < configs.size ? " in:" : "."}`,
      ...(untyped.length < configs.size
        ? [...listed(untyped), "Give the rules the same `files` as typed linting, or:"]
        : []),
      "Set `parserOptions.projectService`: https://typescript-eslint.io/getting-started/typed-linting",
    );
  }

  // The parser refuses a file that no tsconfig includes. Try just one for each folder, since each loads a program.
  const samples = new Map(others.filter((file) => configs.has(file)).map((file) => [path.dirname(file), file]));
  const results = samples.size > 0 ? await linter.lintFiles([...samples.values()]) : [];
  const refused = results.flatMap(({ filePath, fatalErrorCount }) =>
    fatalErrorCount > 0 ? workspace.nameOf(filePath) : [],
  );
  if (refused.length === 0) return ok(`${title} runs the rules with type information`);
  return fail(
    `With ${config}, ESLint cannot parse files such as:`,
    ...listed(refused),
    "Add them to `ignores`, or to a tsconfig.",
  );
}

/** The TypeScript files under the paths that scripts give ESLint, declarations in the output included. */
function lintedFiles(setup: Setup): string[] {
  const { workspace } = setup;
  const named = setup.commandsNamed("eslint").map(({ args }) => {
    const paths = args.filter(
      (word, at) => !word.startsWith("-") && !/^-(-(config|ext|format|max-warnings)|[cf])$/.test(args[at - 1] ?? ""),
    );
    return paths.length > 0 ? paths : ["."];
  });
  const starts = named
    .flat()
    // As in "{src,test}/**/*.ts".
    .flatMap((pattern) => /^\{(.*?)\}/.exec(pattern)?.[1]?.split(",") ?? pattern)
    .map((pattern) => workspace.nameOf(pattern.replace(/[*{].*/, "")));
  return filesMatching(workspace, /\.[cm]?tsx?$/)
    .filter((file) => starts.some((start) => start === "" || `${file}/`.startsWith(`${start}/`)))
    .map((file) => workspace.resolve(file));
}

function hasOurRules({ rules = {} }: Linter.Config): boolean {
  return Object.entries(rules).some(([id, entry]) => id.startsWith("cyclesafe/") && [entry].flat()[0] !== 0);
}

function hasTypes({ languageOptions }: Linter.Config): boolean {
  const { project, projectService, programs } = asObject(languageOptions?.parserOptions);
  return [project, projectService, programs].some(Boolean);
}
