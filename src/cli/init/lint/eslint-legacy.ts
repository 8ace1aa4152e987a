import { asObject } from "../../config/json.js";
import { installed, majorOf } from "../../project/installed.js";
import { packageJsonOf, packageManagerOf } from "../../project/package-json.js";
import type { Workspace } from "../../project/workspace.js";
import { installCommand, versionOf } from "../packages.js";

const GUIDE = "https://eslint.org/docs/latest/use/configure/migration-guide";
const TYPESCRIPT_ESLINT = /^(typescript-eslint|@typescript-eslint\/(parser|eslint-plugin))$/;
const ACCEPTS_9 = /(?<![.\d<])9\b|>=?\s*\d[^<]*$|\*/;

/** The lines that take a project from an .eslintrc to a flat config. ESLint 9, since old plugins seldom run in 10. */
export function migrationSteps(workspace: Workspace, legacy: string): string[] {
  const { dependencies, devDependencies } = packageJsonOf(workspace);
  const declared = Object.keys({ ...asObject(dependencies), ...asObject(devDependencies) });
  const major = (name: string): number => majorOf(versionOf(workspace, name) ?? "0");
  const wanted = (name: string): number => (name === "eslint" ? 9 : TYPESCRIPT_ESLINT.test(name) ? 8 : 0);
  const outdated = declared.filter((name) => major(name) < wanted(name));
  const blocking = declared.filter((name) => {
    const range = installed(name, workspace.root)?.peerDependencies?.eslint;
    return major("eslint") < 9 && !outdated.includes(name) && range !== undefined && !ACCEPTS_9.test(range);
  });

  const manager = packageManagerOf(workspace);
  // The converted config imports these.
  const helpers = [`@eslint/js@${Math.max(major("eslint"), 9)}`, "@eslint/eslintrc", "@eslint/compat", "globals"];
  const commands = [
    // These pin each other as peers, so npm refuses to upgrade them in place.
    ...(outdated.length > 0 ? [`${manager} ${manager === "npm" ? "uninstall" : "remove"} ${outdated.join(" ")}`] : []),
    installCommand(workspace, [...outdated.map((name) => `${name}@${wanted(name)}`), ...helpers], true),
    ...(legacy.startsWith("package.json") ? [] : [`npx @eslint/migrate-config ${legacy}`]),
  ];
  return [
    ...(blocking.length > 0 ? [`Upgrade or remove what does not accept ESLint 9: ${blocking.join(", ")}.`] : []),
    `Convert the config (${GUIDE}), and run init again:`,
    ...commands.map((command) => `  ${command}`),
  ];
}
