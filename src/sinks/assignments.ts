import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { isFromPackage, lineageOf, symbolAt, symbolOf } from "../analysis/compiler/symbols.js";
import { handlingOf } from "./handling.js";
import type { Sent } from "./sent.js";
import { innermost, skipAssertions } from "./syntax.js";
import { PROPERTY_SINKS, type PropertySink } from "./table.js";

/** What is assigned to a property that serializes it, such as `ctx.body` or a member of a session. */
export function sentByAssignment(analysis: Analysis, assignment: ts.BinaryExpression): Sent[] {
  const { left, operatorToken, right } = assignment;
  if (operatorToken.kind !== ts.SyntaxKind.EqualsToken || !ts.isPropertyAccessExpression(left)) return [];
  return PROPERTY_SINKS.filter((row) => isSink(analysis.checker, left, row)).map((row) => {
    const handling = handlingOf(analysis, row, assignment);
    const site = { ...handling, kind: "assignment", node: assignment, values: [right] } as const;
    return { ...handling, node: right, label: row.label, site: row.isGuarded ? site : undefined };
  });
}

function isSink(
  checker: ts.TypeChecker,
  target: ts.PropertyAccessExpression,
  { name, packages }: PropertySink,
): boolean {
  if (typeof name === "string") return target.name.text === name && isFromPackage(symbolAt(checker, target), packages);
  const holder = innermost(target.expression);
  const holderName = ts.isPropertyAccessExpression(holder) ? holder.name : holder;
  if (!ts.isIdentifier(holderName) || !name.test(holderName.text) || target.name.text === "cookie") return false;
  return tsutils
    .unionConstituents(checker.getTypeAtLocation(skipAssertions(target.expression)))
    .flatMap((type) => [type.aliasSymbol, ...lineageOf(checker, type).map(symbolOf)])
    .some((symbol) => isFromPackage(symbol, packages));
}
