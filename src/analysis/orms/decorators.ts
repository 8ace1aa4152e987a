import ts from "typescript";
import { classesOf } from "../classes.js";
import { packageNameOf } from "../packages.js";
import { isFromPackage, symbolAt } from "../symbols.js";
import { compiledDecoratorsOf, literalValue } from "./compiled-decorators.js";

export interface Decorator {
  /** As the package exports it, whatever it was imported as. */
  readonly name: string;
  readonly args: readonly ts.Expression[];
  /** In place of `args`, for a decorator that was read from compiled code. */
  readonly constants?: ReadonlyMap<string, string | boolean>;
}

export const RELATION_DECORATORS = ["OneToOne", "OneToMany", "ManyToOne", "ManyToMany"];

export function decoratorsFrom(checker: ts.TypeChecker, node: ts.Node, packages: RegExp): Decorator[] {
  if (node.getSourceFile().isDeclarationFile) {
    return compiledDecoratorsOf(node)
      .filter(({ module }) => packages.test(module))
      .map(({ name, constants }) => ({ name, args: [], constants }));
  }
  return ((ts.canHaveDecorators(node) ? ts.getDecorators(node) : undefined) ?? []).flatMap(({ expression }) => {
    const isCall = ts.isCallExpression(expression);
    const symbol = symbolAt(checker, isCall ? expression.expression : expression);
    return symbol && isFromPackage(symbol, packages)
      ? { name: symbol.name, args: isCall ? expression.arguments : [] }
      : [];
  });
}

/** Whether the class, or one that it extends, carries one of the decorators. */
export function isDecoratedClass(
  checker: ts.TypeChecker,
  type: ts.Type,
  packages: RegExp,
  names: readonly string[],
): boolean {
  return classesOf(checker, type).some((declaration) =>
    decoratorsFrom(checker, declaration, packages).some(({ name }) => names.includes(name)),
  );
}

/** The constant that any of the decorators gives to an option, in place or through constants and spreads. */
export function optionOf(
  checker: ts.TypeChecker,
  decorators: readonly Decorator[],
  option: string,
): string | boolean | undefined {
  for (const { args, constants } of decorators) {
    if (constants?.has(option)) return constants.get(option);
    for (const argument of args) {
      if (ts.isFunctionLike(argument) || ts.isStringLiteralLike(argument)) continue;
      const value = optionIn(checker, argument, option, 0);
      if (value !== undefined) return value;
    }
  }
  return undefined;
}

const MAX_INDIRECTIONS = 8;

function optionIn(
  checker: ts.TypeChecker,
  holder: ts.Expression,
  option: string,
  depth: number,
): string | boolean | undefined {
  const literal = initializerOf(checker, holder, depth);
  if (!ts.isObjectLiteralExpression(literal)) {
    const declaration = checker.getTypeAtLocation(holder).getProperty(option)?.valueDeclaration;
    return declaration && ts.isPropertyAssignment(declaration)
      ? constantOf(checker, declaration.initializer)
      : undefined;
  }
  for (const property of [...literal.properties].reverse()) {
    if (ts.isSpreadAssignment(property)) {
      const value = depth < MAX_INDIRECTIONS ? optionIn(checker, property.expression, option, depth + 1) : undefined;
      if (value !== undefined) return value;
    } else if ("text" in property.name && property.name.text === option) {
      return constantOf(checker, ts.isPropertyAssignment(property) ? property.initializer : property.name);
    }
  }
  return undefined;
}

/** Follows constants to their values: a declared type such as `ColumnOptions` would forget what they hold. */
function initializerOf(checker: ts.TypeChecker, expression: ts.Expression, depth: number): ts.Expression {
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

function constantOf(checker: ts.TypeChecker, expression: ts.Expression): string | boolean | undefined {
  return literalValue(initializerOf(checker, expression, 0));
}

/** Whether a class of a declaration file has a member typed with one of the names: what is left of an entity there. */
export function declaresMemberWith(
  checker: ts.TypeChecker,
  type: ts.Type,
  packages: RegExp,
  names: readonly string[],
): boolean {
  const mentions = (node: ts.Node): boolean => {
    const symbol = ts.isTypeReferenceNode(node) ? symbolAt(checker, node.typeName) : undefined;
    return (symbol && names.includes(symbol.name) && isFromPackage(symbol, packages)) || !!node.forEachChild(mentions);
  };
  return classesOf(checker, type).some((declaration) => {
    const file = declaration.getSourceFile();
    if (!file.isDeclarationFile || packages.test(packageNameOf(declaration))) return false;
    return (
      names.some((name) => file.text.includes(name)) &&
      declaration.members.some((member) => ts.isPropertyDeclaration(member) && member.type && mentions(member.type))
    );
  });
}
