import { ConfigFile } from "../../config/config-file.js";
import { addImport, importName, importsOf, usesModule } from "../../config/imports.js";
import { render, Source } from "../../config/layout.js";
import { Script } from "../../config/script.js";
import type { Syntax } from "../../config/syntax.js";
import { declaredRange, packageJsonOf } from "../../project/package-json.js";
import { PATCHED_COMPILER, UNPLUGIN } from "../names.js";
import { scriptNames, type Setup, type ToolName } from "../setup.js";
import { bunOptions, bunScripts, esbuildOptions, esbuildScripts } from "./build-scripts.js";
import { replaceBunBuilds } from "./bun-build.js";

interface Bundler {
  readonly tool: ToolName;
  readonly program: string;
  /** The method of the unplugin. */
  readonly method: string;
  /** The key of the list that it goes in, if not `plugins`. */
  readonly list?: string;
}

const VITE: Bundler = { tool: "Vite", program: "vite", method: "vite" };
const VITEST: Bundler = { tool: "Vitest", program: "vitest", method: "vite" };
const TSDOWN: Bundler = { tool: "tsdown", program: "tsdown", method: "rolldown" };
const TSUP: Bundler = { tool: "tsup", program: "tsup", method: "esbuild", list: "esbuildPlugins" };
const ROLLUP: Bundler = { tool: "Rollup", program: "rollup", method: "rollup" };
const ROLLDOWN: Bundler = { tool: "Rolldown", program: "rolldown", method: "rolldown" };
const WEBPACK: Bundler = { tool: "webpack", program: "webpack", method: "webpack" };
const RSPACK: Bundler = { tool: "Rspack", program: "rspack", method: "rspack" };
const ESBUILD: Bundler = { tool: "esbuild", program: "esbuild", method: "esbuild" };
const BUN: Bundler = { tool: "Bun's bundler", program: "bun", method: "bun" };

export function setUpBundlers(setup: Setup): void {
  const configsOf = ({ program }: Bundler): string[] => setup.configsOf(program, scriptNames(`${program}.config`));
  const isNest = setup.builds.some(({ tool }) => tool.startsWith("Nest CLI"));

  // In a Nest project, the configs of webpack and Rspack are read by the Nest CLI.
  for (const bundler of [VITE, VITEST, TSDOWN, TSUP, ROLLUP, ROLLDOWN, ...(isNest ? [] : [WEBPACK, RSPACK])]) {
    for (const file of configsOf(bundler)) addPlugin(setup, bundler, file);
  }
  for (const bundler of [VITE, VITEST, TSDOWN, TSUP]) addMissingConfig(setup, bundler);

  for (const file of esbuildScripts(setup)) addPlugin(setup, ESBUILD, file, esbuildOptions);
  for (const file of [...bunScripts(setup), ...replaceBunBuilds(setup)]) addPlugin(setup, BUN, file, bunOptions);
  for (const { script } of setup.commandsNamed("esbuild")) {
    setup.leaveScript(
      script,
      "esbuild's command line takes no plugins",
      `Call esbuild.build() from a script, with cyclesafe.esbuild() from "${UNPLUGIN}" in \`plugins\`.`,
    );
  }
}

/** For the tools that work without a config, and use one as soon as it is there. */
function addMissingConfig(setup: Setup, bundler: Bundler): void {
  const { workspace, builds } = setup;
  const { tool, program, method, list = "plugins" } = bundler;
  const isUsed = setup.commandsNamed(program).length > 0 && declaredRange(workspace, program);
  // Vitest falls back on Vite's config.
  if (!isUsed || builds.some((build) => build.tool === tool || (bundler === VITEST && build.tool === "Vite"))) return;
  const file = `${program}.config.mjs`;
  const [json] = setup.configsOf(`${program}.config`, [`${program}.config.json`]);
  if (json ?? program in packageJsonOf(workspace)) {
    setup.leave(
      json ?? "package.json",
      `a config of ${tool} in JSON takes no plugins`,
      `Move it to ${file}, with cyclesafe.${method}() from "${UNPLUGIN}" in \`${list}\`.`,
    );
    return;
  }
  workspace.edit(file, "export default {\n};\n");
  addPlugin(setup, bundler, file);
}

export function addPlugin(
  setup: Setup,
  { tool, method, list = "plugins" }: Omit<Bundler, "program">,
  file: string,
  rootsOf?: (script: Script) => Syntax[],
): void {
  const { workspace } = setup;
  setup.builds.push({ tool, config: file, command: setup.commandFor(tool.toLowerCase(), file) });
  setup.attempt(
    file,
    `Import cyclesafe from "${UNPLUGIN}", and put cyclesafe.${method}() first in \`${list}\`.`,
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
        const first = config.at([root, list, 0]);
        if (!first || !config.text.startsWith(call.text, first.start)) config.add([root, list], call, "first");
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
