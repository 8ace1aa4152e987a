import ts from "typescript";
import { KEEPS_GETTERS, PASSES_ERRORS } from "../src/runtime/guard/sinks.js";
import type { FileEdits, GuardEdit } from "./emit/index.js";
import { arrow, generated } from "./syntax.js";

const { factory } = ts;

/** Puts a node's guards around what it has been rewritten to. */
export function guardNode(node: ts.Node, rewritten: ts.Node, guards: FileEdits["guards"]): ts.Node {
  const original = ts.getOriginalNode(node);
  const edits = guards.get(original) ?? [];
  const later = edits.find(({ by }) => by === "guardLater");
  const body = ts.isCallExpression(original) ? original.arguments[0] : undefined;
  const ofBody = body && guards.get(body)?.find(({ by }) => by === "guardExpress");
  // These two change the node within, so they come before the guards that go around it.
  if (later) rewritten = guardAssignment(rewritten as ts.BinaryExpression, later, isUsed(original));
  if (ofBody) rewritten = guardExpressCall(rewritten as ts.CallExpression, ofBody);
  return edits.filter(({ by }) => by !== "guardLater" && by !== "guardExpress").reduce(wrap, rewritten);
}

/** `res.json(body)` becomes `guardExpress(type, res, "json")(body)`, which evaluates its parts in the same order. */
function guardExpressCall(node: ts.CallExpression, { by, type }: GuardEdit): ts.Expression {
  const { expression: response, name } = node.expression as ts.PropertyAccessExpression;
  const args = [generated(type), response, factory.createStringLiteral(name.text)];
  const callee = ts.setTextRange(factory.createCallExpression(generated(by), undefined, args), node.expression);
  return factory.updateCallExpression(node, callee, undefined, node.arguments);
}

function wrap(node: ts.Node, edit: GuardEdit): ts.Node {
  // What is spread can be any iterable, and the runtime follows a path through arrays.
  if (ts.isSpreadElement(node))
    return factory.updateSpreadElement(node, call(edit, factory.createArrayLiteralExpression([node])));
  if (ts.isMethodDeclaration(node))
    return ts.setTextRange(factory.createPropertyAssignment(node.name, call(edit, asFunction(node))), node);
  return call(edit, node as ts.Expression);
}

function call({ by, type, path = [], passesErrors, keepsGetters }: GuardEdit, value: ts.Expression): ts.Expression {
  const flags = (passesErrors ? PASSES_ERRORS : 0) | (keepsGetters ? KEEPS_GETTERS : 0);
  const steps = path.map((step) => factory.createStringLiteral(step));
  const guarded = factory.createCallExpression(generated(by), undefined, [
    generated(type),
    value,
    ...(steps.length > 0 ? [factory.createArrayLiteralExpression(steps)] : []),
    ...(flags === 0 ? [] : [factory.createNumericLiteral(flags)]),
  ]);
  // The range keeps a comment before the value outside the call, where it cannot break a `return` in two.
  return ts.setTextRange(guarded, value);
}

function asFunction(method: ts.MethodDeclaration): ts.Expression {
  const { asteriskToken, typeParameters, parameters, type, body = factory.createBlock([]) } = method;
  const modifiers = ts.getModifiers(method);
  return factory.createFunctionExpression(modifiers, asteriskToken, undefined, typeParameters, parameters, type, body);
}

function isUsed(assignment: ts.Node): boolean {
  const { parent } = assignment;
  return ts.isParenthesizedExpression(parent) ? isUsed(parent) : !ts.isExpressionStatement(parent);
}

/** Where `ctx.body = value` is itself used, it still gives the value and not its guard. */
function guardAssignment(node: ts.BinaryExpression, edit: GuardEdit, givesValue: boolean): ts.Expression {
  const { left, operatorToken, right } = node;
  if (!givesValue || !ts.isPropertyAccessExpression(left) || left.expression.kind === ts.SyntaxKind.SuperKeyword)
    return factory.updateBinaryExpression(node, left, operatorToken, call(edit, right));
  const value = (): ts.Expression => factory.createIdentifier("value");
  const target = factory.createPropertyAccessExpression(factory.createIdentifier("owner"), left.name.text);
  const assign = factory.createComma(factory.createAssignment(target, call(edit, value())), value());
  const called = factory.createCallExpression(arrow(["owner", "value"], assign), undefined, [left.expression, right]);
  return ts.setTextRange(called, node);
}
