import path from "node:path";
import ts from "typescript";
import type { TypeEntry } from "../annotations/config.js";
import { LIBRARIES } from "../libraries/index.js";
import { isInstalled, packageOf } from "./packages.js";
import { isTypeDeclaration, type TypeDeclaration } from "../tags/file-tags.js";

/** The classes, interfaces and aliases of that name at the top of the files, or in their namespaces. */
export function declarationsNamed(files: readonly ts.SourceFile[], name: string): TypeDeclaration[] {
  const found: TypeDeclaration[] = [];
  const visit = (node: ts.Node): void => {
    if (isTypeDeclaration(node)) {
      if (node.name?.text === name) found.push(node);
    } else if (ts.isSourceFile(node) || ts.isModuleDeclaration(node) || ts.isModuleBlock(node)) {
      node.forEachChild(visit);
    }
  };
  for (const file of files) if (file.text.includes(name)) visit(file);
  return found;
}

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

export function declaredType(checker: ts.TypeChecker, declaration: TypeDeclaration): ts.Type {
  // At a class expression the compiler gives the constructor's type; its symbol leads to the instance's.
  const symbol = declaration.name
    ? checker.getSymbolAtLocation(declaration.name)
    : checker.getTypeAtLocation(declaration).getSymbol();
  return symbol ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeAtLocation(declaration);
}
