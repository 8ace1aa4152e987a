import ts from "typescript";
import { compileErrors } from "../../diagnostics/compile.js";
import type { Problem } from "../../model/problem.js";
import type { TypeId } from "../../model/types.js";
import type { Analysis } from "../analysis.js";
import { possibleCallNames } from "./call-names.js";
import { type CallName, CALLS } from "./table.js";
import { packageNameOf } from "../compiler/packages.js";
import { isReplacedStringify } from "./replaced-stringify.js";
import { rootTypeOf } from "./root-type.js";
import { forEachDescendant, placeOf, symbolOf } from "../compiler/symbols.js";

/** A call that the transformer compiles. */
export interface Use {
  readonly name: CallName;
  readonly call: ts.CallExpression;
  /** Undefined for `assertCompiled`. */
  readonly type: TypeId | undefined;
}

export interface Uses {
  readonly uses: readonly Use[];
  readonly problems: readonly Problem[];
}

export function usesIn(analysis: Analysis, file: ts.SourceFile, withStringify = true): Uses {
  const names = new Set(possibleCallNames(analysis.program));
  const uses: Use[] = [];
  const problems: Problem[] = [];
  const text = withStringify ? file.text : file.text.replace(/\bJSON\.(stringify|parse)\b/g, "");
  if (![...names].some((name) => text.includes(name))) return { uses, problems };

  forEachDescendant(file, (node) => {
    if (!ts.isIdentifier(node) || !names.has(node.text)) return;
    const { parent } = node;
    if (ts.isBindingElement(parent) && parent.propertyName === node && ts.isIdentifier(parent.name)) {
      names.add(parent.name.text);
    }
    const reference = ts.isPropertyAccessExpression(parent) && parent.name === node ? parent : node;
    if (!isValueUse(reference)) return;
    const call = callOf(reference);
    const name =
      ownFunctionAt(analysis.checker, reference) ??
      (withStringify && call && isReplacedStringify(analysis, call) ? "JSON.stringify" : undefined);
    if (!name) return;
    if (call && !call.arguments.some(ts.isSpreadElement))
      uses.push({ name, call, type: rootTypeOf(analysis, name, call) });
    else problems.push({ ...compileErrors.notCalled(name), place: placeOf(reference) });
  });
  return { uses, problems };
}

/** Whether the name is read for its value: not declared, imported, exported or used in a type. */
function isValueUse(reference: ts.Node): boolean {
  const { parent } = reference;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  const { name, propertyName } = parent as { name?: ts.Node; propertyName?: ts.Node };
  if (name === reference || propertyName === reference) return false;
  return !(
    ts.isTypeNode(parent) ||
    ts.isQualifiedName(parent) ||
    ts.isExportAssignment(parent) ||
    ts.isTypeOfExpression(parent)
  );
}

function callOf(reference: ts.Node): ts.CallExpression | undefined {
  let callee = reference;
  while (ts.isParenthesizedExpression(callee.parent) || ts.isNonNullExpression(callee.parent)) callee = callee.parent;
  return ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
}

/** Goes by the function's type, which survives imports, re-exports and destructuring. */
function ownFunctionAt(checker: ts.TypeChecker, reference: ts.Node): CallName | undefined {
  const symbol = symbolOf(checker.getTypeAtLocation(reference).getNonNullableType());
  const declaration = symbol?.valueDeclaration;
  const isOurs = declaration?.getSourceFile().isDeclarationFile && packageNameOf(declaration) === "cyclesafe";
  return isOurs && symbol && Object.hasOwn(CALLS, symbol.name) ? (symbol.name as CallName) : undefined;
}
