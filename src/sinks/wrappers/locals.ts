import ts from "typescript";
import { ITERATES, keyOf, walk } from "../syntax.js";

/** Where a local name gets its value: a part of a parameter, or of another expression. */
export interface Binding {
  readonly from: ts.ParameterDeclaration | ts.Expression;
  readonly path: readonly string[];
}

export function bindingOf(declaration: ts.Node, wrapper: ts.Node): Binding | undefined {
  if (ts.isBindingElement(declaration)) {
    const key = keyOf({ name: declaration.propertyName ?? declaration.name });
    if (key === undefined || declaration.dotDotDotToken || !ts.isObjectBindingPattern(declaration.parent))
      return undefined;
    const outer = bindingOf(declaration.parent.parent, wrapper);
    return outer && { ...outer, path: [...outer.path, key] };
  }
  if (ts.isVariableDeclaration(declaration)) {
    const loop = declaration.parent.parent;
    if (ts.isForOfStatement(loop)) return { from: loop.expression, path: ["*"] };
    return declaration.initializer && { from: declaration.initializer, path: [] };
  }
  if (!ts.isParameter(declaration)) return undefined;
  const owner = declaration.parent;
  if (owner === wrapper) return { from: declaration, path: [] };
  const callee =
    ts.isCallExpression(owner.parent) && owner.parameters[0] === declaration ? owner.parent.expression : undefined;
  return callee && ts.isPropertyAccessExpression(callee) && ITERATES.test(callee.name.text)
    ? { from: callee.expression, path: ["*"] }
    : undefined;
}

/** Whether the body assigns to the name, or tests for the kinds of value that JSON loses. */
export function useOf(body: ts.Node, name: string): "replaced" | "tested" | undefined {
  const uses = new Set<"replaced" | "tested">();
  const isIt = (node: ts.Node): boolean => ts.isIdentifier(node) && node.text === name;
  walk(body, (node) => {
    if (!ts.isBinaryExpression(node)) return;
    const { left, operatorToken, right } = node;
    if (isIt(left) && operatorToken.kind === ts.SyntaxKind.EqualsToken) uses.add("replaced");
    const isTested =
      operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword
        ? isIt(left) && /^(\w*Error|Map|Set|Promise)$/.test(right.getText())
        : ts.isTypeOfExpression(left) && isIt(left.expression) && ts.isStringLiteral(right) && right.text === "bigint";
    if (isTested) uses.add("tested");
  });
  return uses.has("replaced") ? "replaced" : [...uses][0];
}
