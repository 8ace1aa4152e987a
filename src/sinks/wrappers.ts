import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { symbolOf, typeArgumentsOf } from "../analysis/compiler/symbols.js";
import { guardOf } from "./guard.js";
import { bindingOf, useOf } from "./locals.js";
import { type Part, partsOf, split } from "./parts.js";
import type { Handling, Sent } from "./sent.js";
import { bare, core, declarationOf, type Implemented, keyOf, ownType } from "./syntax.js";

/** A parameter whose value reaches a serializer. */
export interface Flow extends Handling, Pick<Sent, "isShaped"> {
  readonly argument: number;
  readonly rest?: boolean;
  /** The sink that it reaches is guarded. */
  readonly isGuarded?: boolean;
}

const MAX_STEPS = 8;
const OPEN =
  ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive | ts.TypeFlags.InstantiableNonPrimitive;

/** Whether only the caller knows what a value of the type holds. A concrete type is checked where it is sent. */
export function isOpen(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  if (type.flags & OPEN) return true;
  if (depth > 2 || !(type.flags & ts.TypeFlags.StructuredType)) return false;
  const some = (types: readonly ts.Type[]): boolean => types.some((one) => isOpen(checker, one, depth + 1));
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

/** The members of one of the project's plain object types that are open, as `data` is in `{ data: unknown }`. */
function openMembers(checker: ts.TypeChecker, type: ts.Type): string[] {
  return tsutils
    .unionConstituents(type)
    .filter((one) => one.flags & ts.TypeFlags.StructuredType)
    .filter(
      (one) =>
        !symbolOf(one)?.declarations?.some((node) => ts.isClassLike(node) || node.getSourceFile().isDeclarationFile),
    )
    .flatMap((one) => one.getProperties())
    .filter((member) => isOpen(checker, checker.getTypeOfSymbol(member)))
    .map(({ name }) => name);
}

/** Spares most functions a look at their bodies. */
export function mayBeWrapper(checker: ts.TypeChecker, { parameters }: Implemented): boolean {
  return parameters.some((parameter) => mayHoldAnything(checker, parameter));
}

export function mayHoldAnything(checker: ts.TypeChecker, parameter: ts.ParameterDeclaration): boolean {
  const type = checker.getTypeAtLocation(parameter);
  return isOpen(checker, type) || openMembers(checker, type).length > 0;
}

/** Which of the function's parameters end up in what its body sends. */
export function flowsOf(analysis: Analysis, wrapper: Implemented, sends: readonly Sent[]): Flow[] {
  const { checker } = analysis;
  const follow = (sent: Sent, part: Part, steps: number): Flow[] => {
    const waits = ts.isAwaitExpression(bare(part.node)) ? "promise" : part.waits;
    const value = core(part.node);
    const path = [...(part.type ? ["*"] : []), ...part.path];
    let root = value;
    for (; ts.isPropertyAccessExpression(root); root = core(root.expression)) path.unshift(root.name.text);
    if (!ts.isIdentifier(root) || steps > MAX_STEPS) return [];

    const local = declarationOf(checker, root);
    const binding = local && ts.findAncestor(local, (node) => node === wrapper) ? bindingOf(local, wrapper) : undefined;
    const use = binding && useOf(wrapper.body, root.text);
    if (!binding || use === "replaced") return [];
    path.unshift(...binding.path);
    const { from: declaration } = binding;
    if (!ts.isParameter(declaration)) {
      // A concrete value is checked where it is sent, wherever it came from.
      if (binding.path.length > 0 && part.path.length === 0 && !isOpen(checker, ownType(checker, value))) return [];
      const inner = split(checker, { ...part, node: declaration, type: undefined, path, waits });
      return inner.flatMap((one) => follow(use ? { ...sent, converts: true } : sent, one, steps + 1));
    }
    const rest = declaration.dotDotDotToken !== undefined;
    const flow: Flow = {
      argument: wrapper.parameters.filter((one) => keyOf(one) !== "this").indexOf(declaration),
      rest,
      serializer: sent.serializer,
      audience: sent.audience,
      path: rest && path[0] === "*" ? path.slice(1) : path,
      converts: sent.converts === true || use === "tested",
      isShaped: hasFallback(sent, wrapper) || sent.isShaped,
      isGuarded: guardOf(analysis, sent) !== undefined,
    };
    const type = ownType(checker, value);
    return part.path.length > 0 || isOpen(checker, type)
      ? [{ ...flow, waits, passes: part.passes, spreads: part.replaced !== undefined }]
      : openMembers(checker, type).map((name) => ({ ...flow, path: [...(flow.path ?? []), name] }));
  };
  return sends.flatMap((sent) => partsOf(checker, sent).flatMap((part) => follow(sent, part, 0)));
}

/** `try { return JSON.stringify(value) } catch { … }` is written for values that may not serialize. */
function hasFallback({ stringify }: Sent, wrapper: Implemented): boolean {
  const guard = ts.findAncestor(stringify, (node) =>
    node === wrapper ? "quit" : ts.isTryStatement(node.parent) && node.parent.tryBlock === node,
  );
  if (!guard || !ts.isBlock(guard) || guard.statements.length > 2 || !ts.isTryStatement(guard.parent)) return false;
  const [first] = guard.statements;
  return (
    !/\bawait\b/.test(first?.getText() ?? "") &&
    guard.parent.catchClause?.block.statements.some(ts.isThrowStatement) === false
  );
}
