import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Place } from "../../model/problem.js";
import { remember } from "../../shared/memo.js";
import { packageNameOf } from "./packages.js";

/** `type.symbol` is declared as always present, but many types have none. */
export function symbolOf(type: ts.Type): ts.Symbol | undefined {
  return type.getSymbol();
}

export function resolveAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** What a name or property access refers to, through imports and re-exports. */
export function symbolAt(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const symbol = checker.getSymbolAtLocation(node);
  return symbol && resolveAlias(checker, symbol);
}

/** Whether the symbol is declared in a package whose whole name matches. */
export function isFromPackage(symbol: ts.Symbol | undefined, packages: RegExp): boolean {
  return symbol?.declarations?.some((declaration) => packages.test(packageNameOf(declaration))) ?? false;
}

/** Whether the symbol is declared by the language, the DOM or Node. */
export function isFromPlatform(program: ts.Program, symbol: ts.Symbol | undefined): boolean {
  return (
    symbol?.declarations?.some(
      (declaration) =>
        program.isSourceFileDefaultLibrary(declaration.getSourceFile()) || packageNameOf(declaration) === "node",
    ) ?? false
  );
}

export function baseTypesOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (type.isIntersection()) return type.types;
  const declared = tsutils.isTypeReference(type) ? type.target : type;
  return declared.isClassOrInterface() ? checker.getBaseTypes(declared) : [];
}

const lineages = new WeakMap<ts.Type, readonly ts.Type[]>();

/** The type, then all that it extends or intersects, nearest first. Bases of a generic type are not instantiated. */
export function lineageOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  return remember(lineages, type, () => {
    const found = new Set([type]);
    for (const one of found) for (const base of baseTypesOf(checker, one)) found.add(base);
    return [...found];
  });
}

export function extendsError(program: ts.Program, type: ts.Type): boolean {
  return lineageOf(program.getTypeChecker(), type)
    .map(symbolOf)
    .some((symbol) => symbol?.name === "Error" && isFromPlatform(program, symbol));
}

/** The nearest type in the lineage that one of the packages declares under one of the names. */
export function ancestorFrom(
  checker: ts.TypeChecker,
  type: ts.Type,
  packages: RegExp,
  names: readonly string[],
): ts.Type | undefined {
  return lineageOf(checker, type).find((ancestor) => {
    const symbol = symbolOf(ancestor);
    return symbol !== undefined && names.includes(symbol.name) && isFromPackage(symbol, packages);
  });
}

export function typeArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  return tsutils.isTypeReference(type) ? checker.getTypeArguments(type) : [];
}

/** The `T` of a package's `Name<T>`, where the type is that or an intersection with it. */
export function argumentOf(
  checker: ts.TypeChecker,
  type: ts.Type,
  packages: RegExp,
  name: string,
): ts.Type | undefined {
  const generic = tsutils
    .intersectionConstituents(type)
    .find((part) => symbolOf(part)?.name === name && isFromPackage(symbolOf(part), packages));
  return generic && typeArgumentsOf(checker, generic)[0];
}

export function propertyType(checker: ts.TypeChecker, type: ts.Type, name: string): ts.Type | undefined {
  const property = type.getProperty(name);
  return property && checker.getTypeOfSymbol(property);
}

/** What the method gives when called with no arguments, as far as its overloads tell. */
export function methodResult(checker: ts.TypeChecker, type: ts.Type, name: string): ts.Type | undefined {
  const signatures = propertyType(checker, type, name)?.getNonNullableType().getCallSignatures();
  return (signatures?.find(({ parameters }) => parameters.length === 0) ?? signatures?.[0])?.getReturnType();
}

/** The class, interface or type literal that declares a member. */
export function ownerOf(member: ts.Declaration): ts.Node {
  return ts.isParameter(member) ? member.parent.parent : member.parent;
}

/** The place of a declaration's name, or of any other node as a whole. */
export function placeOf(node: ts.Node): Place {
  const shown = (ts.isExpression(node) ? undefined : ts.getNameOfDeclaration(node as ts.Declaration)) ?? node;
  const file = node.getSourceFile();
  return { file: file.fileName, start: shown.getStart(file), length: shown.getWidth(file) };
}

/** The files that this compilation turns into JavaScript. */
export function isOwnSource(program: ts.Program, file: ts.SourceFile): boolean {
  return !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file) && !file.fileName.endsWith(".json");
}

export function ownSourcesOf(program: ts.Program): ts.SourceFile[] {
  return program.getSourceFiles().filter((file) => isOwnSource(program, file));
}

export function isClassOrInterface(node: ts.Node): node is ts.ClassLikeDeclaration | ts.InterfaceDeclaration {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node);
}

export function isMappedType(type: ts.Type): boolean {
  return tsutils.isObjectType(type) && tsutils.isObjectFlagSet(type, ts.ObjectFlags.Mapped);
}

/** Visits in source order. With `containing`, it skips each node whose text lacks that word. */
export function forEachDescendant(root: ts.Node, visit: (node: ts.Node) => void, containing = ""): void {
  const { text } = root.getSourceFile();
  let nextWord = -1;
  const pending = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (containing) {
      if (nextWord < node.pos) nextWord = text.indexOf(containing, node.pos);
      if (nextWord < 0) return;
      if (nextWord >= node.end) continue;
    }
    visit(node);
    node.forEachChild(collect);
    // The first child ends up on top, so nodes are visited in source order.
    for (let child = children.pop(); child; child = children.pop()) pending.push(child);
  }
}
