import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { packageNameOf } from "../analysis/compiler/packages.js";
import { resolveAlias, symbolAt, symbolOf } from "../analysis/compiler/symbols.js";
import { memoize, memoizePair } from "../shared/memo.js";

export type Call = ts.CallExpression | ts.NewExpression;
export type Implemented = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };

/** Skips parentheses and `satisfies`, which change neither the value nor its type. */
export function skipParentheses(node: ts.Expression): ts.Expression {
  let inner = node;
  while (ts.isParenthesizedExpression(inner) || ts.isSatisfiesExpression(inner)) inner = inner.expression;
  return inner;
}

/** Skips those, and `as`. */
export function skipAssertions(node: ts.Expression): ts.Expression {
  const inner = skipParentheses(node);
  return ts.isAssertionExpression(inner) ? skipAssertions(inner.expression) : inner;
}

/** Skips those, `as`, `!` and `await`: `user` for `(await user!) as Card`. */
export function innermost(node: ts.Expression): ts.Expression {
  const inner = skipParentheses(node);
  return ts.isAssertionExpression(inner) || ts.isNonNullExpression(inner) || ts.isAwaitExpression(inner)
    ? innermost(inner.expression)
    : inner;
}

export function keyOf({ name }: { readonly name?: ts.PropertyName | ts.BindingName }): string | undefined {
  return name && "text" in name ? name.text : undefined;
}

/** The expression that a member of an object literal gives. */
export function valueOf(member: ts.ObjectLiteralElementLike): ts.Expression | undefined {
  if (ts.isPropertyAssignment(member)) return member.initializer;
  return ts.isShorthandPropertyAssignment(member) ? member.name : undefined;
}

export function declarationOf(checker: ts.TypeChecker, node: ts.Expression): ts.Declaration | undefined {
  return valueSymbolOf(checker, node)?.valueDeclaration;
}

const valueSymbolOf = memoizePair((checker: ts.TypeChecker, node: ts.Expression): ts.Symbol | undefined => {
  if (!ts.isShorthandPropertyAssignment(node.parent)) return symbolAt(checker, node);
  const symbol = checker.getShorthandAssignmentValueSymbol(node.parent);
  return symbol && resolveAlias(checker, symbol);
});

/** The checker keeps no type of an expression: each question checks it again, and gives a literal a new type. */
export const ownType = memoizePair((checker: ts.TypeChecker, node: ts.Node) => checker.getTypeAtLocation(node));

/** The initializer, if the name is that of a `const`. */
export function constantValue(checker: ts.TypeChecker, node: ts.Expression): ts.Expression | undefined {
  const declaration = ts.isIdentifier(node) ? declarationOf(checker, node) : undefined;
  return declaration && ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const
    ? declaration.initializer
    : undefined;
}

export function isImplemented(node: ts.Node | undefined): node is Implemented {
  return node !== undefined && ts.isFunctionLike(node) && "body" in node && node.body !== undefined;
}

/** The function that an expression is or names. */
export function functionOf(checker: ts.TypeChecker, node: ts.Expression): Implemented | undefined {
  const inner = innermost(node);
  if (isImplemented(inner)) return inner;
  if (!ts.isIdentifier(inner) && !ts.isPropertyAccessExpression(inner)) return undefined;
  return valueSymbolOf(checker, inner)
    ?.declarations?.map((one): ts.Node =>
      ts.hasOnlyExpressionInitializer(one) && one.initializer ? innermost(one.initializer) : one,
    )
    .find(isImplemented);
}

export const returnedBy = memoize(({ body }: Implemented): readonly ts.Expression[] => {
  if (!ts.isBlock(body)) return [body];
  const returned: ts.Expression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node)) {
      if (node.expression) returned.push(node.expression);
    } else if (!ts.isFunctionLike(node) && !ts.isExpression(node)) node.forEachChild(visit);
  };
  visit(body);
  return returned;
});

// Each member of `ts` is a getter, which is too slow to call for every node.
const { LastToken, FirstTypeNode, LastTypeNode, ImportDeclaration } = ts.SyntaxKind;

/** Visits without recursion, since generated code can nest very deeply. Skips types. */
export function walk(root: ts.Node, visit: (node: ts.Node) => void): void {
  const pending = [root];
  const enqueue = (child: ts.Node): void => {
    const { kind } = child;
    if (kind > LastToken && (kind < FirstTypeNode || kind > LastTypeNode) && kind !== ImportDeclaration)
      pending.push(child);
  };
  for (const node of pending) {
    visit(node);
    node.forEachChild(enqueue);
  }
}

/** Names a signature by where it is declared: `JSON.stringify`, or `Send` for a function type of that name. */
export function declaredName(signature: ts.Node): string {
  const names: string[] = [];
  for (let node = signature; !ts.isSourceFile(node) && !ts.isModuleBlock(node); node = node.parent) {
    const name = keyOf(node as { name?: ts.PropertyName });
    if (name !== undefined) names.unshift(name);
  }
  return names.join(".");
}

/** Patterns for the package of a declaration, and for its `declaredName`. */
export interface Declared {
  readonly packages: RegExp;
  readonly declared: RegExp;
}

export function isDeclaredAs(declaration: ts.Node, { packages, declared }: Declared): boolean {
  return packages.test(packageNameOf(declaration)) && declared.test(declaredName(declaration));
}

/** Whether the type, its alias or a side of its intersection matches one of the rows. */
export function isTypeDeclaredAs(type: ts.Type, rows: readonly Declared[]): boolean {
  return tsutils.intersectionConstituents(type).some((part) =>
    [type.aliasSymbol, part.aliasSymbol, symbolOf(part)].some((symbol) => {
      const declaration = symbol?.declarations?.[0];
      return declaration !== undefined && rows.some((row) => isDeclaredAs(declaration, row));
    }),
  );
}

/** `res.status(201).json(…)` is named `res.json()`. */
export function labelOf(call: Call): string {
  const callee = innermost(call.expression);
  if (ts.isIdentifier(callee)) return `${ts.isNewExpression(call) ? "new " : ""}${callee.text}()`;
  if (!ts.isPropertyAccessExpression(callee)) return "this call";
  let receiver = innermost(callee.expression);
  while (ts.isCallExpression(receiver) && ts.isPropertyAccessExpression(receiver.expression))
    receiver = innermost(receiver.expression.expression);
  const name = ts.isPropertyAccessExpression(receiver) ? receiver.name : receiver;
  return `${ts.isMemberName(name) ? `${name.text}.` : ""}${callee.name.text}()`;
}

/** The name of the method that is called. */
export function methodOf({ expression }: Call): string | undefined {
  return ts.isPropertyAccessExpression(expression) ? expression.name.text : undefined;
}

export function receiverOf({ expression }: Call): ts.Expression | undefined {
  return ts.isPropertyAccessExpression(expression) ? expression.expression : undefined;
}

/** Methods of a list that hand each element to their callback. */
export const ITERATES = /^(map|flatMap|forEach)$/;

/** Which argument of a call the parameter gets. A `this` parameter gets none. */
export function argumentIndexOf(parameter: ts.ParameterDeclaration): number {
  return parameter.parent.parameters.filter((one) => keyOf(one) !== "this").indexOf(parameter);
}
