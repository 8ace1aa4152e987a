import path from "node:path";
import { asObject, type Json, readJson } from "../config/json.js";
import { isFile, upwards, type Workspace } from "./workspace.js";

const LOCKFILES = {
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
};

export function packageJsonOf(workspace: Workspace): Json {
  return readJson(workspace, "package.json");
}

export function scriptsOf(workspace: Workspace): Map<string, string> {
  return new Map(
    Object.entries(asObject(packageJsonOf(workspace).scripts)).map(([name, text]) => [name, String(text)]),
  );
}

/** The range that package.json asks for. */
export function declaredRange(workspace: Workspace, name: string): string | undefined {
  const { dependencies, devDependencies } = packageJsonOf(workspace);
  const range = asObject(dependencies)[name] ?? asObject(devDependencies)[name];
  return typeof range === "string" ? range : undefined;
}

export function packageManagerOf(workspace: Workspace): string {
  for (const folder of upwards(workspace.root)) {
    const { packageManager } = readJson(workspace, path.join(folder, "package.json"));
    const named = typeof packageManager === "string" ? /^(npm|pnpm|yarn|bun)@/.exec(packageManager)?.[1] : undefined;
    const found = named ?? Object.entries(LOCKFILES).find(([name]) => isFile(path.join(folder, name)))?.[1];
    if (found) return found;
  }
  return "npm";
}

/** How the user starts this command. Under Yarn's Plug'n'Play, npx finds no installed package. */
export function ownCommand(workspace: Workspace, args: string): string {
  const manager = packageManagerOf(workspace);
  return `${{ npm: "npx", bun: "bunx" }[manager] ?? manager} cyclesafe ${args}`;
}
