import { childOf } from "../../config/config-file.js";
import { exportedObjects } from "../../config/exported.js";
import type { Script } from "../../config/script.js";
import { CannotEdit, type Syntax } from "../../config/syntax.js";
import type { Setup } from "../setup.js";
import { addPlugin } from "./bundlers.js";

const tool = "Nest CLI with webpack";
const KEEPS_DEFAULTS = "module.exports = (options) => ({\n  ...options,\n  plugins: [...options.plugins],\n});\n";

/** Nest's own plugin list cannot keep webpack's watch mode fresh, so its webpack config gets the unplugin. */
export function setUpNestWebpack(setup: Setup, name: string): void {
  const { workspace, builds } = setup;
  const file = workspace.nameOf(name);
  if (builds.some((build) => build.tool === tool && build.config === file)) return;
  if (workspace.read(file) === undefined) workspace.edit(file, KEEPS_DEFAULTS);
  addPlugin(setup, { tool, method: "webpack" }, file, configsWithPlugins);
}

function configsWithPlugins(script: Script): Syntax[] {
  const configs = exportedObjects(script);
  if (configs.every((config) => childOf(config, "plugins"))) return configs;
  throw new CannotEdit("a list of plugins here would replace Nest's own");
}
