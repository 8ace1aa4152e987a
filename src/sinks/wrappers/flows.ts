import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Analysis } from "../../analysis/analysis.js";
import { symbolOf, typeArgumentsOf } from "../../analysis/compiler/symbols.js";
import { guardOf } from "../guard.js";
import { type Part, partsOf, split } from "../parts.js";
import type { Handling, Sent } from "../sent.js";
import { argumentIndexOf, declarationOf, type Implemented, innermost, ownType, skipParentheses } from "../syntax.js";
import { bindingOf, useOf } from "./locals.js";

/**
 * A parameter whose value reaches a serializer, as `data` does in `const ok = (res, data) => res.json({ data })`. Such
 * a function is a wrapper, and each call of it is a sink.
 */
export interface Flow extends Handling, Pick<Sent, "isShaped"> {
  readonly argument: number;
  readonly rest?: boolean;
  /** The sink that it reaches is guarded. */
  readonly isGuarded?: boolean;
}

const MAX_STEPS = 8;
const VAGUE =
  ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive | ts.TypeFlags.InstantiableNonPrimitive;

/**
 * Whether only the caller knows what the value holds, as with `any`, `unknown[]` or `T`. Any other type is checked
 * where it is sent.
 */
export function isVague(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  if (type.flags & VAGUE) return true;
  if (depth > 2 || !(type.flags & ts.TypeFlags.StructuredType)) return false;
  const some = (types: readonly ts.Type[]): boolean => types.some((one) => isVague(checker, one, depth + 1));
  if (type.isUnionOrIntersection()) return some(type.types);
  const parameters =
    type.aliasTypeArguments ?? typeArgumentsOf(checker, type).filter((one) => symbolOf(one) !== symbolOf(type));
  if (checker.isArrayType(type) || symbolOf(type)?.name === "Promise") return some(parameters);
  const index = type.getStringIndexType();
  if (index) return some([index]);
  return (
    parameters.some((one) => one.isTypeParameter()) ||
    type.getProperties().length + type.getCallSignatures().length === 0
  );
}

/** The vague members of one of the project's plain object types: `data` in `{ data: unknown }`. */
function vagueMembers(checker: ts.TypeChecker, type: ts.Type): string[] {
  return tsutils
    .unionConstituents(type)
    .filter((one) => one.flags & ts.TypeFlags.StructuredType)
    .filter(
      (one) =>
        !symbolOf(one)?.declarations?.some((node) => ts.isClassLike(node) || node.getSourceFile().isDeclarationFile),
    )
    .flatMap((one) => one.getProperties())
    .filter((member) => isVague(checker, checker.getTypeOfSymbol(member)))
    .map(({ name }) => name);
}

/** A quick test, so that the bodies of most functions are not searched. */
export function mayBeWrapper(checker: ts.TypeChecker, { parameters }: Implemented): boolean {
  return parameters.some((parameter) => mayHoldAnything(checker, parameter));
}

export function mayHoldAnything(checker: ts.TypeChecker, parameter: ts.ParameterDeclaration): boolean {
  const type = checker.getTypeAtLocation(parameter);
  return isVague(checker, type) || vagueMembers(checker, type).length > 0;
}

/** Which of the function's parameters end up in what its body sends. */
export function flowsOf(analysis: Analysis, wrapper: Implemented, sends: readonly Sent[]): Flow[] {
  const { checker } = analysis;
  const follow = (sent: Sent, part: Part, steps: number): Flow[] => {
    const waits = ts.isAwaitExpression(skipParentheses(part.node)) ? "promise" : part.waits;
    const value = innermost(part.node);
    const path = [...(part.type ? ["*"] : []), ...part.path];
    let root = value;
    for (; ts.isPropertyAccessExpression(root); root = innermost(root.expression)) path.unshift(root.name.text);
    if (!ts.isIdentifier(root) || steps > MAX_STEPS) return [];

    const local = declarationOf(checker, root);
    const binding = local && ts.findAncestor(local, (node) => node === wrapper) ? bindingOf(local, wrapper) : undefined;
    const use = binding && useOf(wrapper.body, root.text);
    if (!binding || use === "replaced") return [];
    path.unshift(...binding.path);
    const { from: declaration } = binding;
    if (!ts.isParameter(declaration)) {
      // A concrete value is checked where it is sent, wherever it came from.
      if (binding.path.length > 0 && part.path.length === 0 && !isVague(checker, ownType(checker, value))) return [];
      const inner = split(checker, { ...part, node: declaration, type: undefined, path, waits });
      return inner.flatMap((one) => follow(use ? { ...sent, converts: true } : sent, one, steps + 1));
    }
    const rest = declaration.dotDotDotToken !== undefined;
    const flow: Flow = {
      argument: argumentIndexOf(declaration),
      rest,
      serializer: sent.serializer,
      audience: sent.audience,
      path: rest && path[0] === "*" ? path.slice(1) : path,
      converts: sent.converts === true || use === "tested",
      isShaped: catchesFailure(sent, wrapper) || sent.isShaped,
      isGuarded: guardOf(analysis, sent) !== undefined,
    };
    const type = ownType(checker, value);
    return part.path.length > 0 || isVague(checker, type)
      ? [{ ...flow, waits, passes: part.passes, spreads: part.replaced !== undefined }]
      : vagueMembers(checker, type).map((name) => ({ ...flow, path: [...(flow.path ?? []), name] }));
  };
  return sends.flatMap((sent) => partsOf(checker, sent).flatMap((part) => follow(sent, part, 0)));
}

/** `try { return JSON.stringify(value) } catch { … }` is written for values that may not serialize. */
function catchesFailure({ stringify }: Sent, wrapper: Implemented): boolean {
  const tryBlock = ts.findAncestor(stringify, (node) =>
    node === wrapper ? "quit" : ts.isTryStatement(node.parent) && node.parent.tryBlock === node,
  );
  if (!tryBlock || !ts.isBlock(tryBlock) || tryBlock.statements.length > 2 || !ts.isTryStatement(tryBlock.parent))
    return false;
  const [first] = tryBlock.statements;
  return (
    !/\bawait\b/.test(first?.getText() ?? "") &&
    tryBlock.parent.catchClause?.block.statements.some(ts.isThrowStatement) === false
  );
}
