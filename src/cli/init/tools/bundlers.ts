import { ConfigFile } from "../../config/config-file.js";
import { addImport, importName, importsOf, usesModule } from "../../config/imports.js";
import { render, Source } from "../../config/layout.js";
import { Script } from "../../config/script.js";
import { CannotEdit, type Syntax } from "../../config/syntax.js";
import { declaredRange } from "../../project/manifest.js";
import { isFile } from "../../project/workspace.js";
import { PATCHED_COMPILER, UNPLUGIN } from "../names.js";
import { scriptNames, type Setup, type ToolName } from "../setup.js";

interface Bundler {
  readonly tool: ToolName;
  readonly program: string;
  /** The method of the unplugin. */
  readonly method: string;
}

const VITE: Bundler = { tool: "Vite", program: "vite", method: "vite" };
const VITEST: Bundler = { tool: "Vitest", program: "vitest", method: "vite" };
const ROLLUP: Bundler = { tool: "Rollup", program: "rollup", method: "rollup" };
const WEBPACK: Bundler = { tool: "webpack", program: "webpack", method: "webpack" };
const ESBUILD: Bundler = { tool: "esbuild", program: "esbuild", method: "esbuild" };

export function setUpBundlers(setup: Setup): void {
  const { workspace } = setup;
  const configsOf = ({ program }: Bundler): string[] => setup.configsOf(program, scriptNames(`${program}.config`));
  const isNest = setup.builds.some(({ tool }) => tool.startsWith("Nest CLI"));

  for (const bundler of [VITE, VITEST, ROLLUP, WEBPACK]) {
    // In a Nest project that file is read by the Nest CLI.
    if (bundler === WEBPACK && isNest) continue;
    for (const file of configsOf(bundler)) addPlugin(setup, bundler, file);
  }

  // Both work without a config, and Vitest falls back on Vite's.
  for (const bundler of [VITE, VITEST]) {
    const isUsed = setup.commandsNamed(bundler.program).length > 0 && declaredRange(workspace, bundler.program);
    if (!isUsed || setup.builds.some(({ tool }) => tool === "Vite" || tool === bundler.tool)) continue;
    const file = `${bundler.program}.config.mjs`;
    workspace.edit(file, "export default {\n};\n");
    addPlugin(setup, bundler, file);
  }

  for (const file of esbuildScripts(setup)) addPlugin(setup, ESBUILD, file, esbuildOptions);
  for (const { script } of setup.commandsNamed("esbuild")) {
    setup.leaveScript(
      script,
      "esbuild's command line takes no plugins",
      `Call esbuild.build() from a script, with cyclesafe.esbuild() from "${UNPLUGIN}" in \`plugins\`.`,
    );
  }
}

export function addPlugin(
  setup: Setup,
  { tool, method }: Omit<Bundler, "program">,
  file: string,
  rootsOf?: (script: Script) => Syntax[],
): void {
  const { workspace } = setup;
  setup.builds.push({ tool, config: file });
  setup.attempt(
    file,
    `Import cyclesafe from "${UNPLUGIN}", and put cyclesafe.${method}() first in \`plugins\`.`,
    () => {
      const config = new ConfigFile(workspace, file, rootsOf);
      const script = new Script(config.text);
      if (usesModule(script, UNPLUGIN) || buildsOnAnother(setup, script, file)) return;
      // ts-loader can run the transformer itself.
      if (tool === "webpack" && script.mentions(PATCHED_COMPILER)) return;
      const tsconfig = workspace.nameOf(setup.tsconfig);
      const options = tsconfig === "tsconfig.json" ? "" : render(undefined, { tsconfig }, config.style);
      const name = importName(script, UNPLUGIN, "cyclesafe");
      const call = new Source(`${name}.${method}(${options})`);
      for (const root of [...config.roots().keys()].reverse()) {
        // Several configs can share one list.
        const first = config.at([root, "plugins", 0]);
        if (!first || !config.text.startsWith(call.text, first.start)) config.add([root, "plugins"], call, "first");
      }
      addImport(config, UNPLUGIN, name);
      config.save();
    },
  );
}

/** As in `mergeConfig(viteConfig, …)`, where a second plugin would compile everything twice. */
function buildsOnAnother({ builds }: Setup, script: Script, file: string): boolean {
  const stemOf = (name: string): string => name.replace(/^.*\/|\.[cm]?[jt]s$/g, "");
  const others = builds.filter(({ config }) => config !== file).map(({ config }) => stemOf(config));
  return importsOf(script).some((source) => source.startsWith(".") && others.includes(stemOf(source)));
}

/** esbuild has no config file, only scripts that call it. */
function esbuildScripts({ workspace, commands }: Setup): string[] {
  const run = commands.filter(({ program }) => ["node", "tsx"].includes(program)).flatMap(({ args }) => args);
  const files = [...scriptNames("esbuild.config"), ...run.filter((word) => /\.[cm]?[jt]s$/.test(word))];
  return [...new Set(files.map((file) => workspace.nameOf(file)))].filter(
    (file) =>
      workspace.owns(file) &&
      isFile(workspace.resolve(file)) &&
      /(from |require\()["']esbuild["']/.test(workspace.read(file) ?? ""),
  );
}

function esbuildOptions(script: Script): Syntax[] {
  if (script.calls(/^buildSync$/).length > 0) throw new CannotEdit("esbuild's buildSync takes no plugins");
  const options = script.calls(/^(build|context)$/).flatMap((call) => script.argumentsOf(call).items[0]?.value ?? []);
  if (options.length === 0) throw new CannotEdit("it has no call of esbuild's build() or context()");
  // `build` and `context` often share one object.
  return [...new Map(options.map((one) => [one.start, one])).values()];
}
