import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { decoratorsFrom } from "../analysis/libraries/support/decorators.js";
import { argumentIndexOf, declarationOf, ITERATES, keyOf, ownType } from "../sinks/syntax.js";
import { mayHoldAnything } from "../sinks/wrappers/flows.js";
import { withChanges } from "./apply-changes.js";
import { callersOf } from "./callers.js";
import { followCaught } from "./caught.js";
import { changesIn } from "./changes.js";
import { FETCHED, HANDED_OVER, PARSED, type TracedValue, UNKNOWN } from "./origin.js";
import { followScoped, scopeOf, type Tracing, type Trail } from "./trail.js";

const NEST = /^@nestjs\/(common|microservices|websockets)$/;
const PARSED_BY_NEST = ["Body", "Query", "Param", "Payload", "MessageBody"];
const following = new Set<ts.Node>();

/** Follows a variable or a parameter to its values, with what its function has done to them before this use. */
export function followName(tracing: Tracing, use: ts.Expression, trail: Trail): TracedValue[] | undefined {
  const { checker } = tracing.analysis;
  if (!ts.isIdentifier(use)) {
    const method = ts.findAncestor(use, (one) => ts.isFunctionLike(one) && !ts.isArrowFunction(one));
    const receiver = method && scopeOf(method, trail.scope)?.receiver;
    // A service's fields can be changed by any of its methods.
    return receiver && ts.isIdentifier(receiver.node) && trail.path.length === 0
      ? followScoped(tracing, receiver, trail)
      : undefined;
  }
  const declaration = declarationOf(checker, use);
  if (!declaration || !isVariable(declaration) || declaration.getSourceFile().isDeclarationFile) return undefined;
  if (isNarrowed(checker, use, declaration) || following.has(use)) return undefined;
  const caught = followCaught(tracing, use, declaration, trail);
  if (caught) return caught;

  const owner = ts.findAncestor(declaration.parent, ts.isFunctionLike) ?? declaration.getSourceFile();
  const changes = changesIn(checker, owner);
  const isUsedElsewhere =
    ts.isSourceFile(owner) && (ts.findAncestor(use, ts.isFunctionLike) ?? use.getSourceFile()) !== owner;
  if (isUsedElsewhere && (isState(declaration) || changes.of(use.text).length > 0)) return undefined;
  const before = changes.of(use.text).filter(({ position }) => position <= use.pos);
  const reassigned = before.flatMap(({ kind, path, value }) =>
    kind === "sets" && path.length === 0 && value ? value : [],
  );
  const valuesOf = (asked: Trail): TracedValue[] => {
    const last = reassigned.at(-1);
    const isReplaced = last && ts.findAncestor(use, (one) => one === last.parent.parent.parent) !== undefined;
    const first = isReplaced
      ? []
      : (followDeclaration(tracing, declaration, asked) ?? tracing.end(use, asked, UNKNOWN));
    return [...first, ...(isReplaced ? [last] : reassigned).flatMap((value) => tracing.follow(value, asked))];
  };
  following.add(use);
  try {
    return withChanges(tracing, { use, valuesOf, changes: before, isLinked: changes.isLinked(use.text) }, trail);
  } finally {
    following.delete(use);
  }
}

type Variable = ts.VariableDeclaration | ts.BindingElement | ts.ParameterDeclaration;

function isVariable(node: ts.Node): node is Variable {
  return ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isParameter(node);
}

/** Whether any function may fill the module's variable: it is a `let`, or starts out as `[]`, `{}` or `null`. */
function isState(declaration: Variable): boolean {
  const value = ts.findAncestor(declaration, ts.isVariableDeclaration)?.initializer;
  return (
    !value ||
    !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) ||
    /\[\s*\]|\{\s*\}|\bnull\b/.test(ts.isFunctionLike(value) ? "" : value.getText())
  );
}

/** Whether a test such as `instanceof` has narrowed the variable. Its type then says more than its assignments. */
function isNarrowed(checker: ts.TypeChecker, use: ts.Identifier, declaration: Variable): boolean {
  const declared = ownType(checker, declaration.name).getNonNullableType();
  const isUntyped = declared.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) || !declared.getProperties().length;
  if (!declared.isUnion() && !isUntyped) return false;
  if (
    ts.isVariableDeclaration(declaration) &&
    !declaration.type &&
    !declaration.initializer &&
    !ts.isCatchClause(declaration.parent)
  )
    return false;
  const here = ownType(checker, use).getNonNullableType();
  return (
    here !== declared &&
    (declared.isUnion()
      ? tsutils.unionConstituents(here).length < declared.types.length
      : here.getProperties().length > 0)
  );
}

/** The values that the declaration gives. */
function followDeclaration(tracing: Tracing, declaration: Variable, trail: Trail): TracedValue[] | undefined {
  if (ts.isParameter(declaration)) return followParameter(tracing, declaration, trail);
  if (ts.isBindingElement(declaration)) {
    const pattern = declaration.parent;
    const nameOf = (element: ts.BindingElement): string | undefined =>
      keyOf({ name: element.propertyName ?? element.name });
    if (ts.isObjectBindingPattern(pattern) && declaration.dotDotDotToken) {
      const taken = pattern.elements.flatMap((one) => (one === declaration ? [] : (nameOf(one) ?? [])));
      const replaced = trail.path.length > 0 ? trail.replaced : [...(trail.replaced ?? []), ...taken];
      return followDeclaration(tracing, pattern.parent, {
        ...trail,
        replaced,
        trustsKnownTypes: trail.path.length > 0 && trail.trustsKnownTypes,
      });
    }
    if (declaration.dotDotDotToken)
      return followDeclaration(tracing, pattern.parent, { ...trail, trustsKnownTypes: true });
    const step = ts.isObjectBindingPattern(pattern)
      ? nameOf(declaration)
      : String(pattern.elements.indexOf(declaration));
    return step === undefined
      ? undefined
      : followDeclaration(tracing, pattern.parent, { ...trail, path: [step, ...trail.path], trustsKnownTypes: true });
  }
  const loop = declaration.parent.parent;
  if (ts.isForOfStatement(loop))
    return tracing.follow(loop.expression, { ...trail, path: ["*", ...trail.path], trustsKnownTypes: true });
  if (declaration.initializer) return tracing.follow(declaration.initializer, trail);
  const isAmbient = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient;
  return isAmbient || ts.isCatchClause(declaration.parent) || ts.isForInStatement(loop) ? undefined : [];
}

function followParameter(
  tracing: Tracing,
  parameter: ts.ParameterDeclaration,
  trail: Trail,
): TracedValue[] | undefined {
  const { analysis } = tracing;
  const owner = parameter.parent;
  const scope = scopeOf(owner, trail.scope);
  const index = argumentIndexOf(parameter);
  const argument = parameter.dotDotDotToken ? undefined : scope?.given[index];
  if (argument) return followScoped(tracing, argument, trail);

  if (ts.getDecorators(parameter)?.length) {
    const names = decoratorsFrom(analysis.checker, parameter, NEST).map(({ name }) => name);
    // A decorator of the project's own hands over what a guard has loaded.
    return tracing.end(parameter, trail, names.some((name) => PARSED_BY_NEST.includes(name)) ? PARSED : FETCHED);
  }
  // A function whose parameter can hold anything is a wrapper, and is checked at each of its calls instead.
  const callers = (scope ?? mayHoldAnything(analysis.checker, parameter)) ? [] : callersOf(analysis, owner);
  const values = callers.map((call) => (call.arguments.some(ts.isSpreadElement) ? undefined : call.arguments[index]));
  if (values.length > 0 && !parameter.dotDotDotToken)
    return values.flatMap((node) =>
      node ? tracing.follow(node, { ...trail, scope: undefined, trustsKnownTypes: true }) : [],
    );

  // The sink is inside a callback: `find().then((user) => res.json(user))`.
  const call = owner.parent;
  if (!ts.isCallExpression(call)) return undefined;
  const handedOver = (): TracedValue[] => tracing.end(parameter, trail, HANDED_OVER);
  if (index > 0 || call.arguments[0] !== owner || !ts.isPropertyAccessExpression(call.expression)) return handedOver();
  const { name, expression: node } = call.expression;
  if (name.text === "then") return followScoped(tracing, { node, scope: trail.scope, waits: "promise" }, trail);
  return ITERATES.test(name.text)
    ? followScoped(tracing, { node, scope: trail.scope, path: ["*"] }, { ...trail, trustsKnownTypes: true })
    : handedOver();
}
