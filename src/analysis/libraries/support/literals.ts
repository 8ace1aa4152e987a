import ts from "typescript";
import { symbolAt } from "../../compiler/symbols.js";
import { literalValue } from "./compiled-decorators.js";

const MAX_INDIRECTIONS = 8;

/** The properties of an options object, following constants and spreads. For a method, the value is its name. */
export function propertiesOf(
  checker: ts.TypeChecker,
  holder: ts.Expression | undefined,
  depth = 0,
): ReadonlyMap<string, ts.Expression> {
  if (!holder || depth > MAX_INDIRECTIONS) return new Map();
  const literal = initializerOf(checker, holder);
  const properties = ts.isObjectLiteralExpression(literal)
    ? literal.properties
    : checker
        .getTypeAtLocation(holder)
        .getProperties()
        .flatMap(({ valueDeclaration: one }) => (one && ts.isPropertyAssignment(one) ? one : []));
  return new Map(
    properties.flatMap((property): (readonly [string, ts.Expression])[] => {
      if (ts.isSpreadAssignment(property)) return [...propertiesOf(checker, property.expression, depth + 1)];
      if (!("text" in property.name)) return [];
      return [[property.name.text, ts.isPropertyAssignment(property) ? property.initializer : property.name]];
    }),
  );
}

/** Follows constants to their values: a declared type such as `ColumnOptions` would forget what they hold. */
export function initializerOf(checker: ts.TypeChecker, expression: ts.Expression, depth = 0): ts.Expression {
  if (
    ts.isAsExpression(expression) ||
    ts.isSatisfiesExpression(expression) ||
    ts.isParenthesizedExpression(expression)
  ) {
    return initializerOf(checker, expression.expression, depth);
  }
  if (depth >= MAX_INDIRECTIONS || !(ts.isIdentifier(expression) || ts.isPropertyAccessExpression(expression)))
    return expression;
  const symbol = ts.isShorthandPropertyAssignment(expression.parent)
    ? checker.getShorthandAssignmentValueSymbol(expression.parent)
    : symbolAt(checker, expression);
  const declaration = symbol?.valueDeclaration;
  const initializer = declaration && ts.hasOnlyExpressionInitializer(declaration) ? declaration.initializer : undefined;
  return initializer ? initializerOf(checker, initializer, depth + 1) : expression;
}

export function constantOf(
  checker: ts.TypeChecker,
  expression: ts.Expression | undefined,
): string | boolean | undefined {
  return expression && literalValue(initializerOf(checker, expression));
}
