import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { memoizePair } from "../shared/memo.js";
import { appFiles } from "../sinks/app.js";
import { functionOf, keyOf, methodOf, walk } from "../sinks/syntax.js";

/** A function with more callers than this is a utility, and gets values of every origin. */
const MAX_CALLERS = 12;

/** The project's calls of one of its named functions. None, if there are too many to follow. */
export const callersOf = memoizePair(
  (analysis: Analysis, owner: ts.SignatureDeclaration): readonly ts.CallExpression[] => {
    const name = keyOf(owner) ?? (ts.hasOnlyExpressionInitializer(owner.parent) ? keyOf(owner.parent) : undefined);
    // A framework calls a decorated method too.
    if (name === undefined || (ts.canHaveDecorators(owner) && ts.getDecorators(owner))) return [];
    const calls: ts.CallExpression[] = [];
    for (const file of appFiles(analysis).filter(({ text }) => text.includes(`${name}(`))) {
      walk(file, (node) => {
        const isNamed = ts.isCallExpression(node) && (methodOf(node) ?? node.expression.getText()) === name;
        if (isNamed && calls.length <= MAX_CALLERS && functionOf(analysis.checker, node.expression) === owner)
          calls.push(node);
      });
    }
    return calls.length > MAX_CALLERS ? [] : calls;
  },
);
