import { isSupported, isTooOld } from "../../../transformer/supported.js";
import { installed, isAtLeast, majorOf } from "../project/installed.js";
import { declaredRange, packageManagerOf } from "../project/package-json.js";
import type { Workspace } from "../project/workspace.js";
import type { Need, Setup } from "./setup.js";

interface Requirement {
  readonly accepts: (version: string) => boolean;
  readonly specifier: string;
}

/** The tools that load TypeScript themselves cannot use the newest, so some specifiers are pinned. */
export const REQUIREMENTS: Record<Need, Requirement> = {
  typescript: { accepts: isSupported, specifier: "typescript@6.0" },
  "ts-patch": { accepts: (version) => majorOf(version) === 3 && !/^3\.[0-2]\./.test(version), specifier: "ts-patch@3" },
  eslint: { accepts: (version) => [9, 10].includes(majorOf(version)), specifier: "eslint" },
  "typescript-eslint": { accepts: (version) => majorOf(version) === 8, specifier: "typescript-eslint@8" },
  oxlint: { accepts: (version) => isAtLeast(version, 1, 58), specifier: "oxlint@1" },
};

export function installCommand(workspace: Workspace, specifiers: readonly string[], dev: boolean): string {
  const manager = packageManagerOf(workspace);
  return [manager, manager === "npm" ? "install" : "add", ...(dev ? ["-D"] : []), ...specifiers].join(" ");
}

/** The version that is installed, or else the lowest that package.json allows. */
export function versionOf(workspace: Workspace, name: string): string | undefined {
  const [, major, minor = 0, patch = 0] =
    /^\W*(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(declaredRange(workspace, name) ?? "") ?? [];
  return installed(name, workspace.root)?.version ?? (major && [major, minor, patch].join("."));
}

/** Whether the project has to install a TypeScript that we support. If not, our own copy can replace a newer one. */
export function needsCompiler({ workspace, needs }: Setup): boolean {
  return needs.has("typescript") || isTooOld(versionOf(workspace, "typescript") ?? "");
}

/** What to ask the package manager for. TypeScript 7 stays under another name, and goes on serving `tsc`. */
export function specifiersOf(workspace: Workspace, name: Need): string[] {
  const keepsNative = name === "typescript" && majorOf(versionOf(workspace, name) ?? "0") === 7;
  // If two packages provide `tsc`, Yarn takes the last by name and other managers the first. The alias has to win.
  const alias = packageManagerOf(workspace) === "yarn" ? "typescript_7" : "@typescript/native";
  return [REQUIREMENTS[name].specifier, ...(keepsNative ? [`${alias}@npm:typescript@7`] : [])];
}

/** The commands that install what is missing, or is there in a version that does not work. */
export function installCommands(setup: Setup): string[] {
  const { workspace, needs } = setup;
  const dev = [...new Set<Need>(needsCompiler(setup) ? ["typescript", ...needs] : needs)].flatMap((name) => {
    const version = versionOf(workspace, name);
    return version !== undefined && REQUIREMENTS[name].accepts(version) ? [] : specifiersOf(workspace, name);
  });
  const hasRuntime = declaredRange(workspace, "cyclesafe") ?? installed("cyclesafe", workspace.root);
  return [
    ...(dev.length > 0 ? [installCommand(workspace, dev, true)] : []),
    ...(hasRuntime ? [] : [installCommand(workspace, ["cyclesafe"], false)]),
  ];
}
