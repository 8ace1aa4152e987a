import nodeModule from "node:module";
import path from "node:path";
import type ts from "typescript";

interface PnpApi {
  findPackageLocator(location: string): object | null;
  getPackageInformation(locator: object): { packageLocation: string; packageDependencies: Map<string, unknown> };
  resolveToUnqualified(request: string, issuer: string, options: { considerBuiltins: boolean }): string | null;
}

/** The last `node_modules` of a path: what stands before it, the scope and name after it, and the rest. */
const LOOKUP = /^(.*\/)node_modules(?:\/(@[^/]+))?(?:\/([^/]+)(.*))?$/;

/**
 * Under Yarn's Plug'n'Play there is no node_modules, and Yarn patches the project's TypeScript to cope. It cannot patch
 * our copy, so this makes its file system pretend that each package has a node_modules.
 */
export function showPlugAndPlay(system: ts.System): void {
  const { findPnpApi } = nodeModule as { findPnpApi?: (location: string) => PnpApi | null };
  if (!findPnpApi) return;
  const disk = { ...system };

  const dependenciesOf = (folder: string): string[] => {
    const api = findPnpApi(folder);
    const locator = api?.findPackageLocator(folder);
    const found = locator ? api?.getPackageInformation(locator) : undefined;
    if (!found || path.resolve(found.packageLocation) !== path.resolve(folder)) return [];
    return [...found.packageDependencies].flatMap(([name, reference]) => (reference === null ? [] : name));
  };

  const real = (file: string): string => {
    const [, folder, scope, name, rest = ""] = LOOKUP.exec(file) ?? [];
    const request = scope ? `${scope}/${name ?? ""}` : name;
    if (!folder || !request || !dependenciesOf(folder).includes(request)) return file;
    const location = findPnpApi(folder)?.resolveToUnqualified(request, folder, { considerBuiltins: false });
    return location ? path.join(location, rest) : file;
  };

  /** The folders in a node_modules, or in one of its scopes. */
  const listed = (directory: string): string[] => {
    const [, folder, scope, name] = LOOKUP.exec(directory) ?? [];
    if (!folder || name) return [];
    const parts = dependenciesOf(folder).map((one) => one.split("/"));
    return parts.flatMap(([first = "", second = ""]) => (!scope ? first : scope === first ? second : []));
  };

  system.readFile = (file, encoding) => disk.readFile(real(file), encoding);
  system.fileExists = (file) => disk.fileExists(real(file));
  system.directoryExists = (directory) => listed(directory).length > 0 || disk.directoryExists(real(directory));
  system.getDirectories = (directory) => [...new Set([...listed(directory), ...disk.getDirectories(real(directory))])];
  system.realpath = (file) => (real(file) === file ? (disk.realpath?.(file) ?? file) : real(file));
}
