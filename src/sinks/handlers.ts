import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { isFromPackage } from "../analysis/compiler/symbols.js";
import { shapeOfRoute } from "./frameworks/response-schema.js";
import { handlingOf } from "./handling.js";
import type { Sent, Site } from "./sent.js";
import {
  type Call,
  constantValue,
  functionOf,
  innermost,
  isDeclaredAs,
  isImplemented,
  keyOf,
  methodOf,
  receiverOf,
  returnedBy,
  skipAssertions,
  valueOf,
} from "./syntax.js";
import { FASTIFY_ROUTE, type HandlerSink } from "./table.js";

/** What the handlers that a call registers return. A handler from another file is reported at its name in the call. */
export function sentByHandlers(analysis: Analysis, call: Call, row: HandlerSink): Sent[] {
  return row.unless?.test(chainText(call)) ? [] : sentByArguments(analysis, call.arguments ?? [], row);
}

/** The method names and option keys of a chain: "input output query" for `t.input(…).output(…).query(…)`. */
function chainText(call: Call): string {
  const earlier = receiverOf(call);
  const options =
    call.arguments?.filter(ts.isObjectLiteralExpression).flatMap(({ properties }) => properties.map(keyOf)) ?? [];
  return [earlier && ts.isCallExpression(earlier) ? chainText(earlier) : "", methodOf(call), ...options].join(" ");
}

/** What the handler returns in a route's options that are registered elsewhere, such as those in a list of routes. */
export function sentByRouteOptions(analysis: Analysis, literal: ts.ObjectLiteralExpression): Sent[] {
  const { checker } = analysis;
  if (ts.isCallExpression(literal.parent) && isRoute(checker, literal.parent)) return [];
  const expected = checker.getContextualType(literal)?.getNonNullableType().getProperty("handler");
  return isFromPackage(expected, FASTIFY_ROUTE.packages) ? sentByArguments(analysis, [literal], FASTIFY_ROUTE) : [];
}

function sentByArguments(analysis: Analysis, given: readonly ts.Expression[], row: HandlerSink): Sent[] {
  const { checker } = analysis;
  const { label, readsGetters, isGuarded } = row;
  if (!given[0]) return [];
  const handling = { ...handlingOf(analysis, row, given[0]), waits: "promise" } as const;
  const shapeOf = (node: ts.Node): Pick<Sent, "isShaped" | "filter"> =>
    row === FASTIFY_ROUTE ? shapeOfRoute(checker, given, node) : {};
  const file = given[0].getSourceFile();
  return given.flatMap((argument) =>
    handlersIn(checker, argument).flatMap((handler): Sent[] => {
      const declared = isImplemented(handler) ? handler : functionOf(checker, handler as ts.Expression);
      const returns = resultOf(checker, handler);
      const values = declared ? returnedBy(declared) : [];
      const site: Site = { ...handling, kind: "handler", node: handler, values, returns, readsGetters };
      const sent = { ...handling, label, site: isGuarded && canBeWrapped(handler) ? site : undefined };
      if (declared?.getSourceFile() === file) return values.map((node) => ({ ...sent, ...shapeOf(node), node }));
      const node = handler.getSourceFile() === file ? (handler as ts.Expression) : argument;
      return returns ? [{ ...sent, ...shapeOf(values.at(-1) ?? node), node, type: returns }] : [];
    }),
  );
}

/** The argument itself, or the `handler` of a route's options. */
function handlersIn(checker: ts.TypeChecker, argument: ts.Expression): ts.Node[] {
  if (ts.isSpreadElement(argument)) return [];
  const node = innermost(constantValue(checker, innermost(argument)) ?? argument);
  if (!ts.isObjectLiteralExpression(node)) return [skipAssertions(argument)];
  return node.properties
    .filter((member) => keyOf(member) === "handler" && !ts.isAccessor(member))
    .map((member) => {
      const value = valueOf(member);
      return value ? skipAssertions(value) : member;
    });
}

function resultOf(checker: ts.TypeChecker, handler: ts.Node): ts.Type | undefined {
  const type = checker.getTypeAtLocation(handler).getNonNullableType();
  return type.flags & ts.TypeFlags.Any ? type : type.getCallSignatures()[0]?.getReturnType();
}

/** A guard turns a method into a plain function, in which `super` would not work. */
function canBeWrapped(handler: ts.Node): boolean {
  return !ts.isMethodDeclaration(handler) || !/\bsuper\s*[.[]/.test(handler.getText());
}

function isRoute(checker: ts.TypeChecker, call: ts.CallExpression): boolean {
  const signature = checker.getResolvedSignature(call)?.declaration;
  return signature !== undefined && isDeclaredAs(signature, FASTIFY_ROUTE);
}

/** What the schema of the route around `reply.send(…)` does to the value. */
export function shapeOfReply(checker: ts.TypeChecker, node: Call): Pick<Sent, "isShaped" | "filter"> {
  const route = ts.findAncestor(
    node.parent,
    (outer): outer is ts.CallExpression => ts.isCallExpression(outer) && isRoute(checker, outer),
  );
  return route ? shapeOfRoute(checker, route.arguments, node) : {};
}
