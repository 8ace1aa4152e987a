import { isInstalled } from "../../src/analysis/compiler/packages.js";

export function withSlashes(fileName: string): string {
  return fileName.replaceAll("\\", "/");
}

export function isTypeScriptSource(fileName: string): boolean {
  return /(?<!\.d)\.([cm]?ts|tsx)$/.test(fileName) && !isInstalled(withSlashes(fileName));
}
