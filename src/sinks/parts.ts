import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { ancestorFrom, propertyType, typeArgumentsOf } from "../analysis/compiler/symbols.js";
import { iteratedType } from "../analysis/describe/platform-types.js";
import type { Handling, Sent } from "./sent.js";
import { innermost, isDeclaredAs, keyOf, ownType, skipParentheses, valueOf } from "./syntax.js";

/**
 * A sent expression, or a part of one. The parts of `ok ? { user, ...rest } : error` are `user`, `rest` and `error`.
 */
export interface Part extends Pick<Handling, "waits" | "passes"> {
  readonly node: ts.Expression;
  /** Stands in for the type of the expression. */
  readonly type?: ts.Type;
  /**
   * The properties that lead from the node to what is sent. A sink with the path `data` leaves `data` here for
   * `options`, and nothing for the `user` in `{ data: user }`.
   */
  readonly path: readonly string[];
  /** The properties of the enclosing literals that hold it, outermost first. */
  readonly keys?: readonly string[];
  /** Set when it is spread: the properties that later members replace. */
  readonly replaced?: readonly string[];
}

const OBJECT_ASSIGN = { packages: /^typescript$/, declared: /^ObjectConstructor\.assign$/ };
const EITHER_SIDE = [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken];
const RIGHT_SIDE = [ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.CommaToken];

export function partsOf(
  checker: ts.TypeChecker,
  { node, type, path = [], waits, passes, spreads }: Handling & Pick<Sent, "node" | "type">,
): Part[] {
  const whole = { node, type, path, waits, passes, replaced: spreads ? [] : undefined };
  return type ? [whole] : split(checker, whole);
}

export function split(checker: ts.TypeChecker, whole: Part): Part[] {
  const node = skipParentheses(whole.node);
  const part = { ...whole, node };
  const each = (...nodes: ts.Expression[]): Part[] => nodes.flatMap((one) => split(checker, { ...part, node: one }));

  if (ts.isConditionalExpression(node)) return each(node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node)) {
    if (EITHER_SIDE.includes(node.operatorToken.kind)) return each(node.left, node.right);
    if (RIGHT_SIDE.includes(node.operatorToken.kind)) return each(node.right);
  }
  // Both count: the operand has the true type, but the assertion may know more, as in `body as User`.
  if (ts.isAssertionExpression(node))
    return ts.isObjectLiteralExpression(innermost(node)) ? each(node.expression) : [...each(node.expression), part];
  if (
    ts.isObjectLiteralExpression(node) &&
    !node.properties.some(
      (member) => keyOf(member) === "toJSON" || (ts.isMethodDeclaration(member) && part.path.length === 0),
    )
  )
    return membersOf(checker, node, part) ?? [part];
  if (ts.isArrayLiteralExpression(node)) {
    if (part.path[0] !== undefined && part.path[0] !== "*") return [part];
    const path = part.path.slice(1);
    return node.elements.flatMap((element) =>
      ts.isSpreadElement(element)
        ? { node: skipParentheses(element.expression), type: checker.getTypeAtLocation(element), path, keys: part.keys }
        : split(checker, { node: element, path, keys: part.keys }),
    );
  }
  return (part.path.length === 0 ? assignedTo(checker, part) : undefined) ?? [part];
}

function membersOf(checker: ts.TypeChecker, literal: ts.ObjectLiteralExpression, whole: Part): Part[] | undefined {
  const [wanted, ...path] = whole.path;
  if (wanted !== undefined) {
    const member = literal.properties.findLast((one) => keyOf(one) === wanted);
    const value = member && valueOf(member);
    return value && split(checker, { ...whole, node: value, path });
  }
  const { keys = [] } = whole;
  const replaced = [...(whole.replaced ?? [])];
  const parts: Part[][] = [];
  for (const member of literal.properties.toReversed()) {
    const key = keyOf(member);
    const value = valueOf(member);
    if (ts.isSpreadAssignment(member))
      parts.push(split(checker, { node: member.expression, path: [], keys, replaced: [...replaced] }));
    else if (value && !(key !== undefined && replaced.includes(key)))
      parts.push(split(checker, { node: value, path: [], keys: [...keys, key ?? "*"] }));
    if (key !== undefined) replaced.push(key);
  }
  return parts.reverse().flat();
}

/** `Object.assign({}, a, b)` is a spread by another spelling. */
function assignedTo(checker: ts.TypeChecker, { node, keys }: Part): Part[] | undefined {
  if (!ts.isCallExpression(node) || !node.arguments[0] || !ts.isObjectLiteralExpression(node.arguments[0]))
    return undefined;
  const signature = checker.getResolvedSignature(node)?.declaration;
  if (!signature || !isDeclaredAs(signature, OBJECT_ASSIGN)) return undefined;
  return node.arguments.flatMap((source, index) => {
    const later = node.arguments.slice(index + 1).filter(ts.isObjectLiteralExpression);
    const replaced = later.flatMap(({ properties }) => properties.flatMap((member) => keyOf(member) ?? []));
    return split(checker, { node: source, path: [], keys, replaced });
  });
}

function typeAt(checker: ts.TypeChecker, holder: ts.Type, step: string): ts.Type | undefined {
  if (holder.flags & ts.TypeFlags.Any) return holder;
  const type = holder.isTypeParameter() ? checker.getApparentType(holder) : holder;
  if (step === "*") return type.getNumberIndexType() ?? iteratedType(checker, type);
  return propertyType(checker, type, step) ?? (/^\d+$/.test(step) ? type.getNumberIndexType() : undefined);
}

const BODIES = ["FormData", "URLSearchParams", "Blob", "Response", "ReadableStream", "HttpParams"];

const PASSED: Record<NonNullable<Handling["passes"]>[number], (checker: ts.TypeChecker, type: ts.Type) => boolean> = {
  // A Knex query can be piped and awaited, and an observable has a `pipe` of another kind.
  stream: (_checker, type) => !!type.getProperty("pipe") && !type.getProperty("then") && !type.getProperty("subscribe"),
  error: (checker, type) => ancestorFrom(checker, type, /^typescript$/, ["Error"]) !== undefined,
  body: (checker, type) =>
    ancestorFrom(checker, type, /./, BODIES) !== undefined || type.aliasSymbol?.name === "TypedResponse",
};

/** The types that the serializer gets from a part. */
export function typesOf(checker: ts.TypeChecker, part: Part): ts.Type[] {
  const settle = (type: ts.Type): ts.Type[] => {
    const awaited = part.waits ? (checker.getAwaitedType(type) ?? type) : type;
    if (part.waits !== "observable") return [awaited];
    const members = tsutils.unionConstituents(awaited);
    const emitted = members.map((one) =>
      ancestorFrom(checker, one, /^rxjs$/, ["Observable"]) ? (typeArgumentsOf(checker, one)[0] ?? one) : one,
    );
    return emitted.every((one, index) => one === members[index]) ? [awaited] : emitted;
  };
  const isPassed = (type: ts.Type): boolean => part.passes?.some((kind) => PASSED[kind](checker, type)) ?? false;

  let types = settle(part.type ?? ownType(checker, part.node));
  for (const step of part.path) {
    types = types
      .flatMap(tsutils.unionConstituents)
      .flatMap((type) => typeAt(checker, type, step) ?? [])
      .flatMap(settle);
  }
  if (!part.passes) return types;
  return types.flatMap((type) => {
    const members = tsutils.unionConstituents(type);
    return members.some(isPassed) ? members.filter((one) => !isPassed(one)) : type;
  });
}
