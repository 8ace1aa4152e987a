import path from "node:path";
import { ConfigFile } from "../../config/config-file.js";
import { addImport, importName, importsOf, usesModule } from "../../config/imports.js";
import { Source, type Value } from "../../config/layout.js";
import { nameOf, Script } from "../../config/script.js";
import { CannotEdit, type Syntax } from "../../config/syntax.js";
import { packageJsonOf } from "../../project/package-json.js";
import { isFile, upwards } from "../../project/workspace.js";
import { ESLINT_PLUGIN } from "../names.js";
import { scriptNames, type Setup } from "../setup.js";
import { compiledScopes, outputFolders } from "./compiled-files.js";
import { migrationSteps } from "./eslint-legacy.js";
import { type SharedConfig, sharedConfigsOf, typedScopesOf } from "./typed-linting.js";

const NAMES = scriptNames("eslint.config");
const LEGACY_NAMES = ["", ".js", ".cjs", ".json", ".yaml", ".yml"].map((extension) => `.eslintrc${extension}`);
const INSTRUCTION = `Import cyclesafe from "${ESLINT_PLUGIN}", and add cyclesafe.configs.recommended to the list of configs.`;
const PARSER = "@typescript-eslint/parser";

/** The config that ESLint would use, of the flat kind or the old one. */
export function eslintConfigOf(setup: Setup): string | undefined {
  const { workspace } = setup;
  const nearest = [...upwards(workspace.root)]
    .flatMap((folder) => NAMES.map((name) => path.join(folder, name)))
    .find(isFile);
  return (
    setup.configsOf("eslint", []).find((name) => !isLegacy(name)) ??
    (nearest && workspace.nameOf(nearest)) ??
    setup.configsOf("eslint", LEGACY_NAMES)[0] ??
    (packageJsonOf(workspace).eslintConfig ? "package.json#eslintConfig" : undefined)
  );
}

export function isLegacy(file: string): boolean {
  return /\.eslintrc|#eslintConfig$/.test(file);
}

export function setUpEslint(setup: Setup, file: string): void {
  const { workspace } = setup;
  const found = workspace.read(file) !== undefined;
  if (isLegacy(file)) {
    setup.leave(
      file,
      "the rules need ESLint 9 or later and its flat config",
      migrationSteps(workspace, file).join("\n"),
    );
    return;
  }

  setup.needs.add("typescript").add("eslint");
  if (!found) workspace.edit(file, 'import tseslint from "typescript-eslint";\n\nexport default [\n];\n');
  setup.attempt(file, INSTRUCTION, () => {
    const config = new ConfigFile(workspace, file, exportedList);
    const script = new Script(config.text);
    if (usesModule(script, ESLINT_PLUGIN)) return;
    if (!workspace.owns(file)) throw new CannotEdit("it lies outside this package");
    const output = found ? [] : outputFolders(setup);
    if (output.length > 0) config.add([0], { ignores: output });
    addRules(setup, config, script);
    config.save();
  });
}

/** The array that the file exports, or the arguments of `defineConfig` or `tseslint.config`. */
function exportedList(script: Script): Syntax[] {
  const node = script.resolve(script.exported());
  if (node.type !== "CallExpression" || !/^(config|defineConfig)$/.test(nameOf(node.callee) ?? "")) {
    return [script.syntaxOf(node)];
  }
  const list = script.argumentsOf(node);
  const [only, ...others] = list.items;
  return [only?.value.kind === "list" && others.length === 0 ? only.value : list];
}

/** Adds the rules only for files that have type information, since they report every TypeScript file that has none. */
function addRules(setup: Setup, config: ConfigFile, script: Script): void {
  const name = importName(script, ESLINT_PLUGIN, "cyclesafe");
  const rules = new Source(`${name}.configs.recommended`);
  const shared = sharedConfigsOf(setup.workspace, config.file, script);
  const typed = typedScopesOf(script);
  const scopes = typed.length === 0 && shared.some(({ isTyped }) => isTyped) ? compiledScopes(setup) : typed;
  for (const scope of scopes) config.add([0], Object.keys(scope).length > 0 ? { "...": rules, ...scope } : rules);
  if (scopes.length === 0) addWithTypes(setup, config, script, rules, shared);
  addImport(config, ESLINT_PLUGIN, name);
}

function addWithTypes(setup: Setup, config: ConfigFile, script: Script, rules: Source, shared: SharedConfig[]): void {
  const { workspace, tsconfig } = setup;
  const hasParser = importsOf(script).includes(PARSER);
  const source = hasParser ? PARSER : "typescript-eslint";
  const name = importName(script, source, hasParser ? "tsParser" : "tseslint");
  // Next.js's config sets the parser, from a package that the project itself does not depend on.
  const needsParser = !shared.some(({ specifier }) => /^(eslint-config-)?next(\/|$)/.test(specifier));
  const isUsual = path.basename(tsconfig) === "tsconfig.json";
  // The parser refuses `project` beside `projectService`, and a config that cannot be read may set it.
  const mayClash = needsParser && shared.some(({ isTyped }) => isTyped === undefined);
  const service = { projectService: true, ...(mayClash && { project: false }) };
  const parserOptions: Value = isUsual ? service : { project: workspace.nameOf(tsconfig) };
  const languageOptions = {
    ...(needsParser && { parser: new Source(hasParser ? name : `${name}.parser`) }),
    parserOptions,
  };
  for (const scope of compiledScopes(setup)) config.add([0], { "...": rules, ...scope, languageOptions });
  if (!needsParser) return;
  addImport(config, source, name);
  if (!hasParser) setup.needs.add("typescript-eslint");
}
