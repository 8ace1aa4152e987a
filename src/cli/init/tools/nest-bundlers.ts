import { childOf } from "../../config/config-file.js";
import { exportedObjects } from "../../config/exported.js";
import type { Script } from "../../config/script.js";
import { CannotEdit, type Syntax } from "../../config/syntax.js";
import { packageJsonOf } from "../../project/package-json.js";
import type { Setup } from "../setup.js";
import { addPlugin } from "./bundlers.js";

const TOOLS = { webpack: "Nest CLI with webpack", rspack: "Nest CLI with Rspack" } as const;
const KEEPS_DEFAULTS = "(options) => ({\n  ...options,\n  plugins: [...options.plugins],\n});\n";

/** Nest's own plugin list cannot keep webpack's watch mode fresh, and Rspack runs no compiler. So both get the unplugin. */
export function setUpNestBundler(setup: Setup, method: keyof typeof TOOLS, named: unknown): void {
  const { workspace, builds } = setup;
  const tool = TOOLS[method];
  const file = workspace.nameOf(typeof named === "string" ? named : `${method}.config.js`);
  if (builds.some((build) => build.tool === tool && build.config === file)) return;
  const isEsm = file.endsWith(".mjs") || (packageJsonOf(workspace).type === "module" && !file.endsWith(".cjs"));
  if (workspace.read(file) === undefined) {
    workspace.edit(file, `${isEsm ? "export default" : "module.exports ="} ${KEEPS_DEFAULTS}`);
  }
  addPlugin(setup, { tool, method }, file, configsWithPlugins);
}

function configsWithPlugins(script: Script): Syntax[] {
  const configs = exportedObjects(script);
  if (configs.every((config) => childOf(config, "plugins"))) return configs;
  throw new CannotEdit("a list of plugins here would replace Nest's own");
}
