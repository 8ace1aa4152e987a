import ts from "typescript";
import { isClassOrInterface } from "./symbols.js";

export type TypeDeclaration = ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

export function isTypeDeclaration(node: ts.Node): node is TypeDeclaration {
  return isClassOrInterface(node) || ts.isTypeAliasDeclaration(node);
}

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

export function declaredType(checker: ts.TypeChecker, declaration: TypeDeclaration): ts.Type {
  // At a class expression the compiler gives the constructor's type; its symbol leads to the instance's.
  const symbol = declaration.name
    ? checker.getSymbolAtLocation(declaration.name)
    : checker.getTypeAtLocation(declaration).getSymbol();
  return symbol ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeAtLocation(declaration);
}
