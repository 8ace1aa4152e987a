import ts from "typescript";
import { memoizePair } from "../../../shared/memo.js";
import { classesOf } from "../../compiler/class-ids.js";
import { packageNameOf } from "../../compiler/packages.js";
import { isFromPackage, symbolAt } from "../../compiler/symbols.js";
import { compiledDecoratorsOf } from "./compiled-decorators.js";
import { constantOf, propertiesOf } from "./literals.js";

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
    return compiledDecoratorsOf(node, packages)
      .filter(({ module }) => packages.test(module))
      .map(({ name, constants }) => ({ name, args: [], constants }));
  }
  return writtenDecoratorsOf(checker, node).filter(({ symbol }) => isFromPackage(symbol, packages));
}

/** Every library asks about every member, so each decorator's name is resolved once for all of them. */
const writtenDecoratorsOf = memoizePair((checker: ts.TypeChecker, node: ts.Node) =>
  ((ts.canHaveDecorators(node) ? ts.getDecorators(node) : undefined) ?? []).flatMap(({ expression }) => {
    const isCall = ts.isCallExpression(expression);
    const symbol = symbolAt(checker, isCall ? expression.expression : expression);
    return symbol ? { symbol, name: symbol.name, args: isCall ? expression.arguments : [] } : [];
  }),
);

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
    for (const options of optionsIn(checker, args)) {
      const value = constantOf(checker, options.get(option));
      if (value !== undefined) return value;
    }
  }
  return undefined;
}

/** Whether any of the decorators sets an option, to whatever value. */
export function hasOption(checker: ts.TypeChecker, decorators: readonly Decorator[], option: string): boolean {
  return decorators.some(({ args }) => optionsIn(checker, args).some((options) => options.has(option)));
}

function optionsIn(checker: ts.TypeChecker, args: readonly ts.Expression[]): ReadonlyMap<string, ts.Expression>[] {
  return args
    .filter((argument) => !ts.isFunctionLike(argument) && !ts.isStringLiteralLike(argument))
    .map((argument) => propertiesOf(checker, argument));
}

/**
 * Whether a class in a declaration file has a member of a type such as `Collection<Book>`. With the decorators gone,
 * that is the last sign of an entity.
 */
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
