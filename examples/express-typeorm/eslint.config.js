import cyclesafe from "cyclesafe/eslint";
import tseslint from "typescript-eslint";

export default [
  ...tseslint.configs.recommended,
  { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } } },
  cyclesafe.configs.recommended,
];
