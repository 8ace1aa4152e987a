import { type Dirent, readdirSync } from "node:fs";
import path from "node:path";

/** Whether the rules look at a file of that name. */
export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file) && !/\.d(\.\w+)?\.[cm]?ts$/.test(file);
}

/** The TypeScript files in and below a folder. Links, hidden folders and installed packages are left out. */
export function typeScriptFilesIn(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return /^(\.|node_modules$)/.test(entry.name) ? [] : typeScriptFilesIn(file);
    return entry.isFile() && isTypeScript(file) ? file : [];
  });
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    // A folder that we may not read, such as a database's, is skipped.
    return [];
  }
}
