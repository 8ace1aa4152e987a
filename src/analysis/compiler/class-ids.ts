import path from "node:path";
import ts from "typescript";
import { declaredType } from "./declarations.js";
import { packageOf } from "./packages.js";
import { forEachDescendant, lineageOf, symbolOf } from "./symbols.js";

const BUILD_FOLDERS = /^((src|source|lib|dist|build|out|types|esm|cjs)\/)+/;

/**
 * An id such as `shop/order#Order`, which is the same for `src/order.ts` and `dist/order.d.ts`, and on every machine.
 */
export function stableId(file: ts.SourceFile, name: string, projectDirectory: string): string {
  const home = packageOf(file.fileName);
  const module = path
    .relative(home.directory || projectDirectory, file.fileName)
    .replaceAll("\\", "/")
    .replace(BUILD_FOLDERS, "")
    .replace(/(\.d)?\.[cm]?[jt]sx?$/, "");
  return `${home.name}/${module}#${name}`;
}

export function className(declaration: ts.ClassLikeDeclaration): string {
  const { parent } = declaration;
  return declaration.name?.text ?? (ts.isVariableDeclaration(parent) ? parent.name.getText() : "default");
}

export function classId(declaration: ts.ClassLikeDeclaration, projectDirectory: string): string {
  const statement = ts.isVariableDeclaration(declaration.parent) ? declaration.parent.parent.parent : declaration;
  const suffix = ts.isSourceFile(statement.parent) ? "" : `@${String(declaration.pos)}`;
  return stableId(declaration.getSourceFile(), className(declaration) + suffix, projectDirectory);
}

function classDeclaration(type: ts.Type): ts.ClassLikeDeclaration | undefined {
  return symbolOf(type)?.declarations?.find(ts.isClassLike);
}

/** The class that values of the type are instances of, then its base classes. Empty for an interface. */
export function classesOf(checker: ts.TypeChecker, type: ts.Type): ts.ClassLikeDeclaration[] {
  const instance = type.isIntersection() ? type.types.find(classDeclaration) : type;
  if (!instance || !classDeclaration(instance)) return [];
  return lineageOf(checker, type).flatMap((ancestor) => classDeclaration(ancestor) ?? []);
}

/** The class itself, then those that it extends. */
export function classWithBases(
  checker: ts.TypeChecker,
  declaration: ts.ClassLikeDeclaration,
): ts.ClassLikeDeclaration[] {
  return classesOf(checker, declaredType(checker, declaration));
}

/** All classes in the files whose text has the word `mentioning`. The other files are not walked. */
export function classesIn(files: readonly ts.SourceFile[], mentioning: string): ts.ClassLikeDeclaration[] {
  const found: ts.ClassLikeDeclaration[] = [];
  const collect = (node: ts.Node): void => {
    if (ts.isClassLike(node)) found.push(node);
  };
  for (const file of files) if (file.text.includes(mentioning)) forEachDescendant(file, collect, "class");
  return found;
}
