import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { isFromPackage, resolveAlias } from "../analysis/compiler/symbols.js";
import { canImport } from "./app.js";
import { handlingOf } from "./handling.js";
import type { Sent } from "./sent.js";
import {
  functionOf,
  type Implemented,
  innermost,
  isDeclaredAs,
  isImplemented,
  returnedBy,
  skipParentheses,
  valueOf,
} from "./syntax.js";
import { EXPORT_SINKS, type ExportSink } from "./table.js";

/** The results of the exported functions that a framework calls, such as a page's loader or a Lambda handler. */
export function sentByExports(analysis: Analysis, file: ts.SourceFile): Sent[] {
  const { checker } = analysis;
  const found = new Map<Implemented, ExportSink>();
  const add = (declaration: ts.Node, row: ExportSink): void => {
    for (const one of functionsIn(checker, declaration))
      if (one.getSourceFile() === file && !found.has(one)) found.set(one, row);
  };
  for (const row of EXPORT_SINKS) {
    for (const declaration of row.names.flatMap((name) => exported(checker, file, name) ?? []))
      if (belongsTo(analysis, file, row)) add(declaration, row);
  }
  for (const declaration of file.statements.filter(ts.isVariableStatement).flatMap(variablesOf)) {
    const signature = declaredSignature(checker, declaration);
    const row =
      signature &&
      EXPORT_SINKS.find(({ packages, declared }) => declared && isDeclaredAs(signature, { packages, declared }));
    if (row) add(declaration, row);
  }
  return [...found].flatMap(([handler, row]) =>
    returnedBy(handler).map((node): Sent => ({
      ...handlingOf(analysis, row, file),
      node,
      label: row.label,
      waits: "promise",
    })),
  );
}

function variablesOf({ declarationList }: ts.VariableStatement): readonly ts.VariableDeclaration[] {
  return declarationList.declarations;
}

function exported(checker: ts.TypeChecker, file: ts.SourceFile, name: string): ts.Declaration | undefined {
  const module = file.text.includes(name) ? checker.getSymbolAtLocation(file) : undefined;
  const symbol = module && checker.tryGetMemberInModuleExports(name, module);
  return symbol && resolveAlias(checker, symbol).valueDeclaration;
}

/**
 * Any file may export a `loader`. It is the framework's only if the file imports the framework, or lies where that
 * looks.
 */
function belongsTo(analysis: Analysis, file: ts.SourceFile, row: ExportSink): boolean {
  const { files, framework, onlyInFiles, packages } = row;
  if (files?.test(file.fileName) && (!framework || canImport(analysis, framework))) return true;
  return (
    !onlyInFiles &&
    file.statements
      .filter(ts.isImportDeclaration)
      .some(({ moduleSpecifier }) => isFromPackage(analysis.checker.getSymbolAtLocation(moduleSpecifier), packages))
  );
}

/** The signature of `Load` in `const load: Load = …` or `… satisfies Load`, also for a record of such functions. */
function declaredSignature(
  checker: ts.TypeChecker,
  { type, initializer }: ts.VariableDeclaration,
): ts.Node | undefined {
  const node = type ?? (initializer && ts.isSatisfiesExpression(initializer) ? initializer.type : undefined);
  const declared = node && initializer && checker.getTypeFromTypeNode(node);
  return (declared?.getStringIndexType() ?? declared)?.getCallSignatures()[0]?.declaration;
}

/** The function itself, those of an object of actions, or the one that is handed to a wrapper such as `withSession(…)`. */
function functionsIn(checker: ts.TypeChecker, node: ts.Node): Implemented[] {
  if (isImplemented(node)) return [node];
  if (ts.isVariableDeclaration(node)) return node.initializer ? functionsIn(checker, innermost(node.initializer)) : [];
  if (ts.isObjectLiteralExpression(node))
    return node.properties.flatMap((member) => {
      const value = valueOf(member);
      return value ? functionsIn(checker, skipParentheses(value)) : isImplemented(member) ? [member] : [];
    });
  if (!ts.isExpression(node)) return [];
  return (ts.isCallExpression(node) ? node.arguments : [node]).flatMap((one) => functionOf(checker, one) ?? []);
}
