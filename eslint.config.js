import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const forbid = (files, regex, message) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

export default defineConfig(
  // Each example has a config of its own, as an app would, so `npm run lint` names this one for them.
  { ignores: ["**/dist/", ".tmp/", ".reports/", "examples/*/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**", "rules/**", "transformer/**"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  forbid(["src/runtime/**"], "^[^.]|/(analysis|model|diagnostics)/", "The runtime has no dependencies."),
  forbid(["src/model/**"], "^[^.]|/analysis/", "The model knows no compiler."),
);
