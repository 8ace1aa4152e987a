import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import { noImportCircles } from "./build/no-import-circles.js";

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
    plugins: { local: { rules: { "no-import-circles": noImportCircles } } },
    rules: {
      "local/no-import-circles": "error",
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  forbid(["src/shared/**"], "^(?!\\./)", "Every layer imports src/shared, so it imports none of them."),
  forbid(["src/runtime/**"], "^[^.]|/(analysis|model|diagnostics)/", "The runtime has no dependencies."),
  forbid(["src/model/**"], "^(?!\\./|\\.\\./shared/)", "The model knows neither the compiler nor the runtime."),
  forbid(
    ["src/{analysis,diagnostics}/**"],
    "/(runtime|xml|nest)/|/internal\\.js$",
    "The analysis does not import the runtime. What both need belongs in src/shared.",
  ),
);
