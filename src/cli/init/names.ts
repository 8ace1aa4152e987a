export const TRANSFORMER = "cyclesafe/transformer";
export const UNPLUGIN = "cyclesafe/unplugin";
export const ESLINT_PLUGIN = "cyclesafe/eslint";
export const PATCHED_COMPILER = "ts-patch/compiler";
export const RECIPES = "node_modules/cyclesafe/docs/setup.md";
