import cyclesafe from "cyclesafe/eslint";
import tseslint from "typescript-eslint";

export default [
  {
    files: ["src/**/*.ts"],
    languageOptions: { parser: tseslint.parser, parserOptions: { projectService: true } },
  },
  cyclesafe.configs.recommended,
];
