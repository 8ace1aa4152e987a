import path from "node:path";
import type ts from "typescript";
import { isInstalled, packageOf } from "../compiler/packages.js";
import { LIBRARIES } from "../libraries/index.js";
import type { TypeEntry } from "./config.js";

/** The files in which a config entry looks for its names. */
export function filesOfEntry(program: ts.Program, entry: TypeEntry, directory: string): ts.SourceFile[] {
  return program.getSourceFiles().filter((file) => {
    switch (entry.from) {
      case "lib":
        return program.isSourceFileDefaultLibrary(file);
      case "package":
        return isInPackage(file.fileName, entry.package ?? "");
      case "file":
        return entry.path === undefined
          ? !isInstalled(file.fileName)
          : path.resolve(file.fileName) === path.resolve(directory, entry.path);
      default:
        return true;
    }
  });
}

function isInPackage(fileName: string, name: string): boolean {
  const found = packageOf(fileName).name;
  return found === name || LIBRARIES.some(({ reexportedBy }) => reexportedBy?.[found] === name);
}
