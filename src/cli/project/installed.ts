import { readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { isFile, upwards } from "./workspace.js";

export interface Installed {
  readonly directory: string;
  readonly version: string;
  readonly bin: string | Readonly<Record<string, string>> | undefined;
  readonly peerDependencies: Readonly<Record<string, string>> | undefined;
}

/** The package that code in `from` would import. Its package.json is read directly, since `exports` often hides it. */
export function installed(name: string, from: string): Installed | undefined {
  const packageJson = foldersOf(name, from)
    .map((folder) => path.join(folder, "package.json"))
    .find(isFile);
  if (!packageJson) return undefined;
  const {
    version = "0.0.0",
    bin,
    peerDependencies,
  } = JSON.parse(readFileSync(packageJson, "utf8").trimStart()) as Partial<Installed>;
  return { directory: realpathSync(path.dirname(packageJson)), version, bin, peerDependencies };
}

/** Where the package may be. Under Yarn's Plug'n'Play there is no node_modules, and Yarn's own API knows. */
export function foldersOf(name: string, from: string): string[] {
  if (!process.versions.pnp) return [...upwards(from)].map((one) => path.join(one, "node_modules", name));
  const issuer = path.join(from, "package.json");
  try {
    const pnp = createRequire(issuer)("pnpapi") as { resolveToUnqualified(name: string, issuer: string): string };
    return [pnp.resolveToUnqualified(name, issuer)];
  } catch {
    // It throws for a package that the project does not depend on.
    return [];
  }
}

export function isAtLeast(version: string, major: number, minor: number): boolean {
  return majorOf(version) > major || (majorOf(version) === major && Number(version.split(".")[1]) >= minor);
}

export function majorOf(version: string): number {
  return Number.parseInt(version.replace(/^\D+/, ""));
}
