import ts from "typescript";
import type { Literal, QueryCall } from "../analysis/libraries/support/queries.js";
import { type Call, declarationOf, innermost, keyOf, methodOf, receiverOf, valueOf, walk } from "../sinks/syntax.js";
import { type Scope, scopeOf } from "./trail.js";

const MAX_DEPTH = 12;

/** The calls that make up a query, in order: those of its chain, and those made on the variable that holds it. */
export function queryCallsOf(checker: ts.TypeChecker, last: Call, scope: Scope | undefined): QueryCall[] {
  return chainOf(checker, last, last, 0).map((call) => ({
    method: methodOf(call) ?? "",
    args: call.arguments?.map((one) => literalOf(checker, one, scope)) ?? [],
  }));
}

function chainOf(checker: ts.TypeChecker, expression: ts.Expression | undefined, last: Call, depth: number): Call[] {
  const node = expression && innermost(expression);
  if (!node || depth > MAX_DEPTH) return [];
  if (ts.isCallExpression(node)) return [...chainOf(checker, receiverOf(node), last, depth), node];
  const declaration = ts.isIdentifier(node) ? declarationOf(checker, node) : undefined;
  const owner = declaration && ts.findAncestor(declaration, ts.isFunctionLike);
  if (!owner || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return [];
  const later: Call[] = [];
  walk(owner, (one) => {
    if (!ts.isCallExpression(one) || one.end > last.pos) return;
    let root: ts.Expression | undefined = one;
    while (root && ts.isCallExpression(root)) root = receiverOf(root);
    if (root && ts.isIdentifier(root) && root.text === keyOf(declaration)) later.push(one);
  });
  return [...chainOf(checker, declaration.initializer, last, depth + 1), ...later.sort((a, b) => a.end - b.end)];
}

/** The value of an argument, through constants and the parameters of the calls that are being followed. */
export function literalOf(
  checker: ts.TypeChecker,
  expression: ts.Expression,
  scope: Scope | undefined,
  depth = 0,
): Literal {
  const node = innermost(expression);
  const inner = (one: ts.Expression, within = scope): Literal => literalOf(checker, one, within, depth + 1);
  if (depth > MAX_DEPTH) return null;
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isTemplateExpression(node)) return node.getText();
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
    return node.kind === ts.SyntaxKind.TrueKeyword;
  if (node.kind === ts.SyntaxKind.NullKeyword) return undefined;
  if (ts.isArrayLiteralExpression(node))
    return node.elements.flatMap((one) => (ts.isSpreadElement(one) ? inner(one.expression) : [inner(one)]));
  if (ts.isObjectLiteralExpression(node)) {
    const entries = node.properties.flatMap((member): [string, Literal][] => {
      if (ts.isSpreadAssignment(member)) return Object.entries(inner(member.expression) ?? {});
      const [key, value] = [keyOf(member), valueOf(member)];
      // `where` says nothing of what is loaded, and is most of a query.
      return key === undefined || !value || key === "where" ? [] : [[key, inner(value)]];
    });
    return Object.fromEntries(entries);
  }
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return null;
  if (node.getText() === "undefined") return undefined;
  const declaration = declarationOf(checker, node);
  if (!declaration) return null;
  if (ts.isClassDeclaration(declaration)) return declaration.name?.text ?? null;
  if (ts.isParameter(declaration)) {
    const call = scopeOf(declaration.parent, scope);
    const given = call?.given[declaration.parent.parameters.indexOf(declaration)];
    if (given) return given.path ? null : inner(given.node, given.scope);
    return !call ? null : declaration.initializer && inner(declaration.initializer);
  }
  const value =
    ts.hasOnlyExpressionInitializer(declaration) && !ts.isBindingElement(declaration)
      ? declaration.initializer
      : undefined;
  return value ? inner(value) : null;
}
