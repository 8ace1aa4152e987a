import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type ts from "typescript";
import { memoize, remember } from "../../shared/memo.js";

export interface Package {
  /** `@types/express` is named `express`. Empty for a file outside any named package. */
  readonly name: string;
  readonly directory: string;
}

const NO_PACKAGE: Package = { name: "", directory: "" };
const INSTALLED = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/;
const byDirectory = new Map<string, Package>();

/** The package that holds a file, whether it is installed, linked or the project itself. */
export function packageOf(fileName: string): Package {
  return packageAt(path.posix.dirname(fileName));
}

const packageOfFile = memoize((file: ts.SourceFile) => packageOf(file.fileName));

export function packageNameOf(node: ts.Node): string {
  return packageOfFile(node.getSourceFile()).name;
}

export function isInstalled(fileName: string): boolean {
  return fileName.includes("/node_modules/");
}

function packageAt(directory: string): Package {
  return remember(byDirectory, directory, () => findPackage(directory));
}

function findPackage(directory: string): Package {
  const installed = INSTALLED.exec(directory);
  if (installed?.[1]) return { name: withoutTypesScope(installed[1]), directory: installed[0] };
  const name = nameIn(path.join(directory, "package.json"));
  if (name) return { name: withoutTypesScope(name), directory };
  const parent = path.posix.dirname(directory);
  return parent === directory ? NO_PACKAGE : packageAt(parent);
}

function nameIn(packageJson: string): string | undefined {
  if (!existsSync(packageJson)) return undefined;
  try {
    const { name } = JSON.parse(readFileSync(packageJson, "utf8").trimStart()) as { name?: unknown };
    return typeof name === "string" ? name : undefined;
  } catch {
    // A half-edited package.json must not crash lint. The package manager will report it.
    return undefined;
  }
}

function withoutTypesScope(name: string): string {
  return name.replace(/^@types\/(.+)__/, "@$1/").replace(/^@types\//, "");
}
