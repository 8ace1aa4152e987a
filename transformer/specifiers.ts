import path from "node:path";
import ts from "typescript";
import type { ModuleFormat } from "./emit/index.js";
import { moduleKindOf } from "./internals.js";
import { withSlashes } from "./session/file-names.js";

/** How a build tool's output refers to other modules. */
export interface Specifiers {
  generated(from: ts.SourceFile, format: ModuleFormat): string;
  file(from: ts.SourceFile, to: ts.SourceFile): string;
}

export function relativeSpecifier(from: ts.SourceFile, target: string): string {
  return withSlashes(path.relative(path.dirname(from.fileName), target)).replace(/^(?!\.\.\/)/, "./");
}

/** The kind of module that the compiler makes of a file. */
export function formatOf(
  { fileName, impliedNodeFormat }: Pick<ts.SourceFile, "fileName" | "impliedNodeFormat">,
  options: ts.CompilerOptions,
): ModuleFormat {
  const module = moduleKindOf(options);
  if (module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext)
    return impliedNodeFormat === ts.ModuleKind.ESNext ? "esm" : "cjs";
  // Before TypeScript 5.6, the extension counted only in the modes above.
  const extension = /^5\.[45]$/.test(ts.versionMajorMinor) ? undefined : /\.([cm])[jt]s$/.exec(fileName)?.[1];
  return (extension ? extension === "m" : module >= ts.ModuleKind.ES2015) ? "esm" : "cjs";
}
