import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { declarationsOf } from "../libraries/index.js";
import { baseTypesOf, isClassOrInterface, isMappedType, lineageOf, ownerOf, symbolOf } from "./symbols.js";

/** A member's name as source code has it: the compiler mangles `#private` ones. */
export function memberName(member: ts.Symbol): string {
  const name = member.valueDeclaration && ts.getNameOfDeclaration(member.valueDeclaration);
  return name && ts.isPrivateIdentifier(name) ? name.text : member.name;
}

/** The members of a type, base first and in declaration order. The compiler lists inherited ones last. */
export function orderedMembers(checker: ts.TypeChecker, type: ts.Type): ts.Symbol[] {
  const ranks = new Map<ts.__String, number>();
  for (const key of keysInOrder(checker, type)) if (!ranks.has(key)) ranks.set(key, ranks.size);
  const rankOf = ({ escapedName }: ts.Symbol): number => ranks.get(escapedName) ?? ranks.size;
  return checker
    .getPropertiesOfType(type)
    .filter(({ escapedName }) => !String(escapedName).startsWith("__@"))
    .sort((first, second) => rankOf(first) - rankOf(second));
}

function keysInOrder(checker: ts.TypeChecker, type: ts.Type): ts.__String[] {
  const literal = symbolOf(type)?.valueDeclaration;
  if (literal && ts.isObjectLiteralExpression(literal)) return keysOfLiteral(checker, literal);
  const own = isMappedType(type) ? inOrderOfOrigin(checker, type.getProperties()) : type.getProperties();
  return [
    ...basesInOrder(checker, type).flatMap((base) => keysInOrder(checker, base)),
    ...own.map(({ escapedName }) => escapedName),
  ];
}

/** With `extends Mixin(Base)` the base type is `Mixin & Base`. The constructor of `Base` runs first, so reverse it. */
function basesInOrder(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const isClass = symbolOf(type)?.declarations?.some(ts.isClassLike);
  return baseTypesOf(checker, type).flatMap((base) =>
    isClass && base.isIntersection() ? base.types.toReversed() : base,
  );
}

/** `{ ...user, fresh: true }` has its keys in the order written, which its type forgets. */
function keysOfLiteral(checker: ts.TypeChecker, literal: ts.ObjectLiteralExpression): ts.__String[] {
  return literal.properties.flatMap((property) => {
    if (ts.isSpreadAssignment(property)) {
      const spread = checker.getTypeAtLocation(property.expression);
      return tsutils
        .unionConstituents(spread)
        .flatMap((one) => (symbolOf(one)?.valueDeclaration === literal ? [] : keysInOrder(checker, one)));
    }
    const name = ts.isComputedPropertyName(property.name)
      ? checker.getTypeAtLocation(property.name.expression)
      : property.name;
    if ("text" in name) return ts.escapeLeadingUnderscores(name.text);
    return name.isStringLiteral() ? ts.escapeLeadingUnderscores(name.value) : [];
  });
}

/**
 * Sorts members as their source type declares them. The compiler's order for `Pick` and `Omit` depends on where it
 * first met each key, which an unrelated edit can change.
 */
function inOrderOfOrigin(checker: ts.TypeChecker, members: readonly ts.Symbol[]): readonly ts.Symbol[] {
  const origins = members.flatMap((member) => {
    const declaration = allDeclarations(checker, member).at(-1);
    if (!declaration) return [];
    const owner = ownerOf(declaration);
    const isNamed = isClassOrInterface(owner);
    const depth = isNamed ? lineageOf(checker, checker.getTypeAtLocation(owner)).length : Infinity;
    return { member, depth, file: declaration.getSourceFile().fileName, position: declaration.pos };
  });
  return origins
    .sort(
      (a, b) =>
        (a.depth === b.depth ? 0 : a.depth - b.depth) || a.file.localeCompare(b.file, "en") || a.position - b.position,
    )
    .map(({ member }) => member);
}

/** The member's declarations, then those that it overrides, nearest first. */
export function allDeclarations(checker: ts.TypeChecker, member: ts.Symbol): ts.Declaration[] {
  const found = new Set(declarationsOf(checker, member));
  for (const declaration of found) {
    const owner = ownerOf(declaration);
    if (!isClassOrInterface(owner) || !owner.heritageClauses) continue;
    for (const base of baseTypesOf(checker, checker.getTypeAtLocation(owner))) {
      for (const overridden of base.getProperty(member.name)?.declarations ?? []) found.add(overridden);
    }
  }
  return [...found];
}

/** Whether a `Pick` names the member, which shows that the user asked for it. */
export function isPicked(checker: ts.TypeChecker, type: ts.Type, member: ts.Symbol): boolean {
  return lineageOf(checker, type).some((part) => {
    const alias = part.aliasSymbol?.declarations?.find(ts.isTypeAliasDeclaration);
    const name =
      alias && ts.isTypeReferenceNode(alias.type) && !alias.getSourceFile().isDeclarationFile
        ? alias.type.typeName.getText()
        : alias?.name.text;
    return name === "Pick" && part.getProperty(member.name) !== undefined;
  });
}
