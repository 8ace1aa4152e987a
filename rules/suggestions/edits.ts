import type { TSESLint } from "@typescript-eslint/utils";
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Part } from "../../src/sinks/parts.js";
import type { Finding } from "../findings.js";
import type { TypedFile } from "../typed-file.js";

export type Suggestion = TSESLint.SuggestionReportDescriptor<string>;

/** The parts to edit. Of an assertion and its operand, that is the assertion. */
export function outermostParts(findings: readonly Finding[]): Part[] {
  const parts = [...new Map(findings.map(({ part }) => [part.node, part])).values()];
  return parts.filter(({ node }) => !parts.some((other) => ts.findAncestor(node.parent, (one) => one === other.node)));
}

/** Replaces an expression with what `rewrite` makes of its text. */
export function replace(
  typed: TypedFile,
  fixer: TSESLint.RuleFixer,
  node: ts.Expression,
  rewrite: (text: string) => string,
): TSESLint.RuleFix {
  const target = typed.estreeOf(node);
  const text = typed.sourceCode.getText(target);
  return fixer.replaceText(target, (ts.isShorthandPropertyAssignment(node.parent) ? `${text}: ` : "") + rewrite(text));
}

/** The text, in parentheses unless it binds as tightly as a call. */
export function operand(node: ts.Expression, text: string): string {
  return ts.isLeftHandSideExpression(node) ? text : `(${text})`;
}

export function canAwait(node: ts.Node): boolean {
  const owner = ts.findAncestor(node.parent, (one) => ts.isFunctionLike(one) || ts.isClassLike(one));
  return (
    owner !== undefined &&
    ts.canHaveModifiers(owner) &&
    tsutils.includesModifier(ts.getModifiers(owner), ts.SyntaxKind.AsyncKeyword)
  );
}

const ANYTHING = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive;

/** Whether the place takes a value of another type without a compile error. */
export function takesAnyType(checker: ts.TypeChecker, node: ts.Expression): boolean {
  if (ts.isAssertionExpression(node.parent)) return takesAnyType(checker, node.parent);
  const takesAll = (type: ts.Type | undefined): boolean =>
    !type ||
    tsutils.unionConstituents(checker.getAwaitedType(type) ?? type).some((one) => {
      const index = one.getStringIndexType();
      const isEmpty = tsutils.isObjectType(one) && one.getProperties().length === 0;
      return (one.flags & ANYTHING) !== 0 || (isEmpty && (!index || (index.flags & ANYTHING) !== 0));
    });
  if (takesAll(checker.getContextualType(node))) return true;

  // The contextual type of a generic parameter is what was inferred from this very argument.
  const argument = ts.findAncestor(node, (one) => (ts.isStatement(one) ? "quit" : ts.isCallExpression(one.parent)));
  const call = argument?.parent;
  if (!call || !ts.isCallExpression(call) || call.typeArguments) return false;
  const signature = checker.getResolvedSignature(call)?.getDeclaration();
  const declared = signature?.parameters[call.arguments.findIndex((one) => one === argument)]?.type?.getText() ?? "";
  return (signature?.typeParameters ?? []).some(
    ({ name, constraint }) =>
      declared.split(/\W+/).includes(name.text) && takesAll(constraint && checker.getTypeFromTypeNode(constraint)),
  );
}

export function lineBreakOf({ text }: ts.SourceFile): string {
  return text.includes("\r\n") ? "\r\n" : "\n";
}
