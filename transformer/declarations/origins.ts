import ts from "typescript";
import { declaredType, isTypeDeclaration } from "../../src/analysis/compiler/declarations.js";
import { declaredName } from "../../src/analysis/annotations/manifest.js";
import { memberName } from "../../src/analysis/compiler/members.js";
import { typeArgumentsOf } from "../../src/analysis/compiler/symbols.js";

/** A member of the source's types that a declared field may stand for. */
export interface Origin {
  readonly owner: ts.Type;
  readonly member: ts.Symbol;
}

type Candidates = () => readonly ts.Type[];

/** Stops the search in a generic type that expands without end. No printed type has this many parts. */
const MAX_PARTS = 200;

/**
 * Finds the source member behind each field of a declaration file. Where the compiler prints an inferred type, such as
 * a mixin's or a spread's, it keeps no link, so this walks the source's types alongside the printed ones.
 */
export function originsIn(checker: ts.TypeChecker, file: ts.SourceFile): Map<ts.Node, Origin[]> {
  const origins = new Map<ts.Node, Origin[]>();

  const visit = (node: ts.Node, outer: Candidates): void => {
    const name = ts.isClassElement(node) || ts.isTypeElement(node) ? declaredName(node) : undefined;
    let inner = outer;
    if (name !== undefined && !isStatic(node)) {
      const found = outer().flatMap((owner) => {
        const member = owner.getProperty(name) ?? (name.startsWith("#") ? privateNamed(owner, name) : undefined);
        return member ? { owner, member } : [];
      });
      origins.set(node, found);
      inner = once(() =>
        partsOf(
          checker,
          found.map(({ member }) => checker.getTypeOfSymbol(member)),
        ),
      );
    } else {
      inner = candidatesAt(checker, node) ?? outer;
    }
    // The compiler invents statements such as `User_base` and `_default`. They belong to the statement after them.
    const statements: readonly ts.Node[] = ts.isSourceFile(node) || ts.isModuleBlock(node) ? node.statements : [];
    ts.forEachChild(node, (child) => {
      const next = ts.getParseTreeNode(child) ? undefined : statements[statements.indexOf(child) + 1];
      visit(child, (next && candidatesAt(checker, next)) ?? inner);
    });
  };
  visit(file, () => []);
  return origins;
}

function candidatesAt(checker: ts.TypeChecker, node: ts.Node): Candidates | undefined {
  const source = ts.getParseTreeNode(node);
  if (!source) return undefined;
  if (ts.isTypeLiteralNode(source)) return once(() => [checker.getTypeAtLocation(source)]);
  if (isTypeDeclaration(source)) return once(() => [declaredType(checker, source)]);
  const value = ts.isExportAssignment(source)
    ? source.expression
    : (ts.isVariableDeclaration(source) || ts.isFunctionDeclaration(source) || ts.isClassElement(source)) && source;
  return value ? once(() => partsOf(checker, [checker.getTypeAtLocation(value)])) : undefined;
}

/** The types, and all that they hold or return other than through a property. */
function partsOf(checker: ts.TypeChecker, types: readonly ts.Type[]): ts.Type[] {
  const parts = new Set(types);
  for (const type of parts) {
    if (parts.size > MAX_PARTS) break;
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    const held = [
      ...(type.isUnionOrIntersection() ? type.types : []),
      ...typeArgumentsOf(checker, type),
      ...(type.aliasTypeArguments ?? []),
      ...checker.getIndexInfosOfType(type).map((index) => index.type),
      ...signatures.map((signature) => signature.getReturnType()),
    ];
    for (const one of held) if (one.flags & ts.TypeFlags.StructuredType) parts.add(one);
  }
  return [...parts];
}

function privateNamed(owner: ts.Type, name: string): ts.Symbol | undefined {
  return owner.getProperties().find((member) => memberName(member) === name);
}

function isStatic(node: ts.Node): boolean {
  const modifiers = ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined;
  return modifiers?.some(({ kind }) => kind === ts.SyntaxKind.StaticKeyword) ?? false;
}

function once(compute: Candidates): Candidates {
  let result: readonly ts.Type[] | undefined;
  return () => (result ??= compute());
}
