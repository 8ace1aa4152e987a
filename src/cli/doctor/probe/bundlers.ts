import path from "node:path";
import { PATCHED_COMPILER, UNPLUGIN } from "../../init/names.js";
import type { Build } from "../../init/setup.js";
import { scriptAt } from "../../project/source-files.js";
import type { Workspace } from "../../project/workspace.js";
import type { Probe } from "./files.js";
import type { Site } from "./site.js";

/*
 * Each probe has its own config, with just our plugin taken from the project's. The project's other plugins must not
 * run: they may clean the output folder or upload source maps.
 */

const FROM_PROJECT = `
const ours = async (plugin) => {
  const one = await plugin;
  if (Array.isArray(one)) return (await Promise.all(one.map(ours))).flat();
  return one?.name?.startsWith("cyclesafe") ? [one] : [];
};
async function pluginsFor(occasion, listsOf, ...args) {
  const exported = project.default?.default ?? project.default;
  const configs = await Promise.all([await exported].flat().map((one) => (typeof one === "function" ? one(...args) : one)));
  const found = (await Promise.all(configs.flat().flatMap(listsOf).map(ours))).find((list) => list.length > 0);
  if (found) return found;
  console.error(CONFIG + " gives " + occasion + " no plugin of cyclesafe.");
  process.exit(1);
}`;

const PLUGINS = "(config) => [config.plugins]";
const FOR_BUILD = `pluginsFor("a build", ${PLUGINS}, {})`;

/** The start of a config in the probe's folder, which declares `pluginsFor`. */
function preamble(site: Site, { config }: Build): string {
  const file = site.workspace.resolve(config);
  const specifier = JSON.stringify(path.relative(site.folder, file).replaceAll(path.sep, "/"));
  // A tool that bundles its config into an ES module would break the `require` calls of a CommonJS one.
  const load =
    isJavaScript(config) && scriptAt(site.workspace, config)?.program.sourceType === "script"
      ? `import { createRequire as requireFrom } from "node:module";
        const project = { default: requireFrom(${JSON.stringify(file)})(${JSON.stringify(file)}) };`
      : `import * as project from ${specifier};`;
  return `${load}\nconst CONFIG = ${JSON.stringify(config)};${FROM_PROJECT}\n`;
}

function isJavaScript(file: string): boolean {
  return /\.[cm]?js$/.test(file);
}

/** Makes a new plugin, for when loading the project's config would start its build. */
function freshPlugin(method: string): string {
  return `import cyclesafe from "${UNPLUGIN}";\nconst pluginsFor = async () => [cyclesafe.${method}()];\n`;
}

/** Only the tool's own command can load a config in TypeScript. */
function preambleForNode(site: Site, build: Build, method: string): string {
  return isJavaScript(build.config) ? preamble(site, build) : freshPlugin(method);
}

function placesIn(site: Site): Record<"entry" | "out" | "folder", string> {
  const quoted = (name: string): string => JSON.stringify(path.join(site.folder, name));
  return { entry: quoted("probe.ts"), out: quoted("out"), folder: quoted(".") };
}

/** A tool that is run by its command, with the config that `textOf` gives. */
function byCommand(build: Build, program: string, args: string[], textOf: (site: Site) => string): Probe {
  return {
    key: build.config,
    run(site) {
      const name = `${program}.config.${isJavaScript(build.config) ? "mjs" : "mts"}`;
      site.write({ [name]: preamble(site, build) + textOf(site) });
      const printed = site.tool(program, program, [...args, "--config", site.nameOf(name)], {
        env: build.command?.env,
      });
      return program === "vitest" ? printed : site.output("out/probe.js");
    },
  };
}

/** A tool that is called from a script. */
function byScript(build: Build, textOf: (site: Site) => string): Probe {
  return {
    key: build.config,
    run(site) {
      site.write({ "build.mjs": textOf(site) });
      const script = [site.nameOf("build.mjs")];
      if (build.tool === "Bun's bundler") site.program("bun", script);
      else site.node(script, { env: build.command?.env });
      return site.output("out/probe.js");
    },
  };
}

export function viteProbe(build: Build): Probe {
  return byCommand(build, "vite", ["build"], (site) => {
    const { entry, folder } = placesIn(site);
    return `export default async (env) => {
      await pluginsFor("the dev server", ${PLUGINS}, { ...env, command: "serve", mode: "development" });
      return {
        root: ${folder},
        plugins: await pluginsFor("a build", ${PLUGINS}, env),
        build: { outDir: "out", lib: { entry: ${entry}, formats: ["es"], fileName: () => "probe.js" } },
      };
    };`;
  });
}

export function vitestProbe(build: Build): Probe {
  return byCommand(build, "vitest", ["run"], (site) => {
    site.write({ "probe.test.mjs": 'import "./probe.ts";\ntest("probe", () => {});' });
    return `const listsOf = (config) => [config, ...(config.test?.projects ?? [])].map((one) => one.plugins);
    export default async (env) => ({
      root: ${placesIn(site).folder},
      plugins: await pluginsFor("tests", listsOf, env),
      test: { globals: true, disableConsoleIntercept: true },
    });`;
  });
}

export function tsdownProbe(build: Build): Probe {
  return byCommand(build, "tsdown", [], (site) => {
    const { entry, out } = placesIn(site);
    return `export default async () => ({
      entry: [${entry}], outDir: ${out}, dts: false, outExtensions: () => ({ js: ".js" }), plugins: await ${FOR_BUILD},
    });`;
  });
}

export function tsupProbe(build: Build): Probe {
  return byCommand(build, "tsup", [], (site) => {
    const { entry, out } = placesIn(site);
    return `export default async () => ({
      entry: { probe: ${entry} }, outDir: ${out}, outExtension: () => ({ js: ".js" }),
      esbuildPlugins: await pluginsFor("a build", (config) => [config.esbuildPlugins], {}),
    });`;
  });
}

export function rolldownProbe(build: Build): Probe {
  return byCommand(build, "rolldown", [], (site) => {
    const { entry, out } = placesIn(site);
    return `export default async () => ({ input: ${entry}, output: { dir: ${out} }, plugins: await ${FOR_BUILD} });`;
  });
}

export function rollupProbe(build: Build): Probe {
  return byScript(build, (site) => {
    const { entry, out } = placesIn(site);
    return `${preambleForNode(site, build, "rollup")}
    import { rollup } from "rollup";
    const bundle = await rollup({ input: ${entry}, external: /^cyclesafe(\\/internal)?$/, plugins: await ${FOR_BUILD} });
    await bundle.write({ dir: ${out} });
    await bundle.close();`;
  });
}

export function webpackProbe(workspace: Workspace, build: Build): Probe {
  const isRspack = build.tool === "Rspack";
  const method = isRspack ? "rspack" : "webpack";
  const usesLoader = workspace.read(build.config)?.includes(PATCHED_COMPILER);
  const rules = isRspack
    ? [{ loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "typescript" } } } }]
    : [];
  return byScript(build, (site) => {
    const { entry, out } = placesIn(site);
    return `${usesLoader ? freshPlugin(method) : preambleForNode(site, build, method)}
    import { promisify } from "node:util";
    import ${isRspack ? '{ rspack as bundle } from "@rspack/core"' : 'bundle from "webpack"'};
    const stats = await promisify(bundle)({
      mode: "none",
      target: "node",
      entry: ${entry},
      output: { path: ${out}, filename: "probe.js" },
      module: { rules: ${JSON.stringify(rules)}.map((rule) => ({ ...rule, test: /\\.ts$/ })) },
      plugins: await pluginsFor("a build", ${PLUGINS}, {}, { mode: "production" }),
    });
    if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));`;
  });
}

export function esbuildProbe(build: Build): Probe {
  return byScript(build, (site) => {
    const { entry, out } = placesIn(site);
    return `${freshPlugin("esbuild")}
    import { build } from "esbuild";
    await build({ entryPoints: [${entry}], bundle: true, format: "esm", outdir: ${out}, plugins: await pluginsFor() });`;
  });
}

export function bunBuildProbe(build: Build): Probe {
  return byScript(build, (site) => {
    const { entry, out } = placesIn(site);
    return `${freshPlugin("bun")}
    await Bun.build({ entrypoints: [${entry}], target: "node", outdir: ${out}, plugins: await pluginsFor() });`;
  });
}
