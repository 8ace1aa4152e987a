import ts from "typescript";
import { propertyType } from "../../src/analysis/symbols.js";
import { NATIVE, type Sent } from "./sent.js";
import { type Call, core, functionOf, isDeclaredAs, isImplemented, keyOf, returnedBy, valueOf } from "./syntax.js";
import { FASTIFY_ROUTE, type HandlerSink } from "./table.js";

/** What the handlers that a call registers return. One from another file is reported where it is named. */
export function sentByHandlers(checker: ts.TypeChecker, call: Call, { label, passes }: HandlerSink): Sent[] {
  if (hasResponseSchema(checker, call)) return [];
  const handling = { label, passes, serializer: NATIVE, waits: "promise" } as const;
  return (call.arguments ?? []).flatMap(handlersIn).flatMap((handler): Sent[] => {
    const declared = isImplemented(handler) ? handler : functionOf(checker, handler as ts.Expression);
    if (declared?.getSourceFile() === call.getSourceFile())
      return returnedBy(declared).map((node) => ({ ...handling, node }));
    const type = checker.getTypeAtLocation(handler).getCallSignatures()[0]?.getReturnType();
    return type ? [{ ...handling, node: handler as ts.Expression, type }] : [];
  });
}

function handlersIn(argument: ts.Expression): ts.Node[] {
  const node = core(argument);
  if (!ts.isObjectLiteralExpression(node)) return [node];
  return node.properties.filter((member) => keyOf(member) === "handler").map((member) => valueOf(member) ?? member);
}

/** With `schema.response`, Fastify writes only what the schema lists. */
function hasResponseSchema(checker: ts.TypeChecker, call: Call): boolean {
  return (call.arguments ?? []).some((argument) => {
    if (ts.isStringLiteralLike(argument) || ts.isFunctionLike(argument)) return false;
    const schema = propertyType(checker, checker.getTypeAtLocation(argument), "schema")?.getNonNullableType();
    return schema !== undefined && ((schema.flags & ts.TypeFlags.Any) !== 0 || !!schema.getProperty("response"));
  });
}

export function isInRouteWithSchema(checker: ts.TypeChecker, node: ts.Node): boolean {
  const route = ts.findAncestor(node.parent, (outer): outer is ts.CallExpression => {
    const signature = ts.isCallExpression(outer) ? checker.getResolvedSignature(outer)?.declaration : undefined;
    return signature !== undefined && isDeclaredAs(signature, FASTIFY_ROUTE);
  });
  return route !== undefined && hasResponseSchema(checker, route);
}
