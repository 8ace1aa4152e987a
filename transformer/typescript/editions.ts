import type ts from "typescript";

interface OptionTables {
  readonly libMap: Map<string, string>;
  readonly targetOptionDeclaration: { readonly type: Map<string, ts.ScriptTarget> };
}

/** The values of `target` and `lib` that TypeScript 7 has and 6.0 lacks. */
const EDITION = "es2026";
const PARTS = ["array", "collection", "error", "iterator", "json", "math", "typedarrays"];
const NEXT_PARTS = ["modulesource"];

/** Maps them to the nearest values that our copy has. Otherwise it would load no `lib`, and not even know `Array`. */
export function addNewerEditions(compiler: typeof ts): void {
  const { libMap, targetOptionDeclaration } = compiler as unknown as OptionTables;
  // Under `esnext`, decorators would be left in the output.
  targetOptionDeclaration.type.set(EDITION, compiler.ScriptTarget.ES2025);
  const parts = [...PARTS.map((part) => `${EDITION}.${part}`), ...NEXT_PARTS.map((part) => `esnext.${part}`)];
  for (const name of [EDITION, ...parts]) libMap.set(name, "lib.esnext.d.ts");
}
