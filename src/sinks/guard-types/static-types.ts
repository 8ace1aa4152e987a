import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { constantValue, ownType, skipParentheses } from "../syntax.js";

const MAX_STEPS = 8;

/** Every static type that the value has had, the most trustworthy first: `User` and then `Card` for `user as Card`. */
export function staticTypesOf(checker: ts.TypeChecker, expression: ts.Expression, steps = 0): ts.Type[] {
  const node = skipParentheses(expression);
  const own = ownType(checker, node);
  const before = (inner: ts.Expression): ts.Type[] => staticTypesOf(checker, inner, steps + 1);
  if (steps > MAX_STEPS) return [own];
  if (ts.isAssertionExpression(node)) return [...before(node.expression), own];
  if (ts.isNonNullExpression(node)) return before(node.expression).map((type) => type.getNonNullableType());
  if (ts.isAwaitExpression(node)) return before(node.expression).map((type) => checker.getAwaitedType(type) ?? type);
  const value = constantValue(checker, node);
  const isRetyped =
    value && ((value.parent as ts.VariableDeclaration).type ?? ts.isAssertionExpression(skipParentheses(value)));
  return isRetyped ? [own, ...before(value)] : [own];
}

/** Whether the type of `whole` has lost that of a part, to an assertion or to a wider type in `a ? b : c` or `[a, b]`. */
export function isLostIn(checker: ts.TypeChecker, part: ts.Node, whole: ts.Node): boolean {
  for (let node = part; node !== whole && !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (ts.isArrayLiteralExpression(parent)) {
      const item = ownType(checker, parent).getNumberIndexType();
      if (parent.elements.length > 1 && !includes(checker, item, ownType(checker, node))) return true;
    } else if (ts.isObjectLiteralExpression(parent) || ts.isCallExpression(parent)) {
      // A spread of `any` makes the whole literal `any`, and so does `Object.assign`.
      if (ownType(checker, parent).flags & ts.TypeFlags.Any) return true;
    } else if (
      ts.isConditionalExpression(parent) ||
      ts.isBinaryExpression(parent) ||
      ts.isAssertionExpression(parent)
    ) {
      if (!includes(checker, ownType(checker, parent), ownType(checker, node))) return true;
    }
  }
  return false;
}

/** Whether each object type of `inner` is a member of `outer`. */
export function includes(checker: ts.TypeChecker, outer: ts.Type | undefined, inner: ts.Type, depth = 0): boolean {
  const isSame = (member: ts.Type, one: ts.Type): boolean => {
    // The compiler makes several types of one literal, which share its symbol.
    if (one.getSymbol()?.flags === ts.SymbolFlags.ObjectLiteral) return member.getSymbol() === one.getSymbol();
    const item = depth < MAX_STEPS && checker.isArrayType(one) ? one.getNumberIndexType() : undefined;
    return member === one || (!!item && includes(checker, member.getNumberIndexType(), item, depth + 1));
  };
  const members = outer ? tsutils.unionConstituents(outer) : [];
  return tsutils
    .unionConstituents(inner)
    .every((one) => !(one.flags & ts.TypeFlags.StructuredType) || members.some((member) => isSame(member, one)));
}
