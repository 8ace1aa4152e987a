import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { declaredType } from "../../src/analysis/compiler/declarations.js";
import { declaredName } from "../../src/analysis/annotations/manifest.js";
import { memberName } from "../../src/analysis/compiler/members.js";
import { LIBRARIES } from "../../src/analysis/libraries/index.js";
import { lineageOf, ownerOf } from "../../src/analysis/compiler/symbols.js";
import type { Additions } from "./additions.js";

const { factory } = ts;

/**
 * A declaration file has no type for a `private` member and no `#private` members at all, but both can be serialized.
 * This restores them, in source order. Those whose type cannot be named are added to `untyped`.
 */
export function restorePrivates(
  context: ts.TransformationContext,
  analysis: Analysis,
  additions: Additions,
  untyped: Set<ts.Node>,
): ts.SourceFile {
  const visit = (node: ts.Node): ts.Node => {
    const source = ts.isClassDeclaration(node) && ts.getParseTreeNode(node, ts.isClassDeclaration);
    if (source) {
      const members = restoredMembers(analysis, additions, node, source, untyped);
      const { modifiers, name, typeParameters, heritageClauses } = node;
      return members.every((member, index) => member === node.members[index])
        ? node
        : factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, members);
    }
    return ts.isModuleDeclaration(node) || ts.isModuleBlock(node) ? ts.visitEachChild(node, visit, context) : node;
  };
  return factory.updateSourceFile(additions.file, ts.visitNodes(additions.file.statements, visit, ts.isStatement));
}

function restoredMembers(
  { checker, annotations }: Analysis,
  additions: Additions,
  node: ts.ClassDeclaration,
  source: ts.ClassDeclaration,
  untyped: Set<ts.Node>,
): ts.ClassElement[] {
  const type = declaredType(checker, source);
  const own = new Map<string | undefined, ts.Symbol>(
    type
      .getProperties()
      .filter(({ valueDeclaration }) => valueDeclaration && ownerOf(valueDeclaration) === source)
      .map((member) => [memberName(member), member]),
  );
  const optionsOf = (member: ts.Symbol): ReturnType<typeof annotations.ofField> =>
    annotations.ofField(type, memberName(member), member.declarations ?? []);
  const isSerialized =
    lineageOf(checker, type).some((one) => annotations.of(one)) ||
    [...own.values()].some(optionsOf) ||
    LIBRARIES.some((orm) => orm.manages?.(checker, type));

  const typeOf = (member: ts.Symbol): ts.TypeNode | undefined => {
    if (member.flags & ts.SymbolFlags.Method)
      return factory.createFunctionTypeNode(undefined, [], factory.createKeywordTypeNode(ts.SyntaxKind.UnknownKeyword));
    const { type: written } = member.valueDeclaration as { type?: ts.TypeNode };
    const typeNode = written ?? additions.typeNodeOf(checker.getTypeOfSymbol(member), source);
    return typeNode && additions.declareNamesIn(typeNode, source, isSerialized) ? typeNode : undefined;
  };
  const noted = (element: ts.ClassElement, typeNode: ts.TypeNode | undefined): ts.ClassElement => {
    if (!typeNode) untyped.add(element);
    return element;
  };

  const typed = node.members.map((element) => {
    const member = own.get(declaredName(element));
    const modifiers = (ts.canHaveModifiers(element) ? ts.getModifiers(element) : undefined) ?? [];
    const has = (kind: ts.SyntaxKind): boolean => modifiers.some((one) => one.kind === kind);
    if (!member || !has(ts.SyntaxKind.PrivateKeyword) || has(ts.SyntaxKind.StaticKeyword)) return element;
    const options = optionsOf(member);
    if (ts.isGetAccessor(element) && options?.has("include")) {
      const typeNode = typeOf(member);
      const getter = factory.updateGetAccessorDeclaration(element, modifiers, element.name, [], typeNode, undefined);
      return noted(getter, typeNode);
    }
    if (!ts.isPropertyDeclaration(element) || options?.has("ignore")) return element;
    const { name, questionToken } = element;
    const typeNode = typeOf(member);
    return noted(
      factory.updatePropertyDeclaration(element, modifiers, name, questionToken, typeNode, undefined),
      typeNode,
    );
  });

  const hidden = [...own].flatMap(([name, member]) => {
    if (!name?.startsWith("#") || !optionsOf(member)?.has("include")) return [];
    const [identifier, typeNode] = [factory.createPrivateIdentifier(name), typeOf(member)];
    const optional =
      member.flags & ts.SymbolFlags.Optional ? factory.createToken(ts.SyntaxKind.QuestionToken) : undefined;
    return noted(factory.createPropertyDeclaration(undefined, identifier, optional, typeNode, undefined), typeNode);
  });

  // Fields are written in the order of the source, where parameter properties stand at the constructor.
  const all = [
    ...typed.filter((element) => !hidden.some((one) => declaredName(one) === declaredName(element))),
    ...hidden,
  ];
  const positionOf = (element: ts.ClassElement): number =>
    (ts.getParseTreeNode(element) ?? own.get(declaredName(element))?.valueDeclaration)?.pos ?? -1;
  return all.sort((first, second) => positionOf(first) - positionOf(second));
}
