import ts from "typescript";
import { packageNameOf } from "../analysis/compiler/packages.js";
import { typeArgumentsOf } from "../analysis/compiler/symbols.js";
import { methodOf, receiverOf, walk } from "../sinks/syntax.js";
import { type TracedValue, uniform, UNKNOWN } from "./origin.js";
import type { Tracing, Trail } from "./trail.js";

const CAUGHT = uniform({ kind: "caught", canLoop: false });
const AXIOS = /^(axios|@nestjs\/axios)$/;

/** What `catch (error)` or `.catch((error) => …)` gets is probably an Error, or an axios error after a request. */
export function followCaught(
  tracing: Tracing,
  use: ts.Identifier,
  declaration: ts.Node,
  trail: Trail,
): TracedValue[] | undefined {
  const { checker } = tracing.analysis;
  const { attempt, handler } = catchOf(declaration) ?? {};
  if (!attempt || !handler || !(checker.getTypeAtLocation(use).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)))
    return undefined;
  const end = (type: ts.Type, path: readonly string[], origin = CAUGHT): TracedValue[] =>
    tracing.end(use, { ...trail, path, knownTypes: () => [type] }, origin);

  // An axios error has a toJSON, and its `response` has none.
  const response = responseIn(checker, attempt);
  if (response) return trail.path.join() === "response" ? end(response, [], UNKNOWN) : undefined;
  // Code that tests for an Error, or sends its message too, has thought of it.
  const statement = ts.findAncestor(use, ts.isStatement) ?? handler;
  if (trail.path.length > 0 || / instanceof Error\b/.test(handler.getText()) || /\.message\b/.test(statement.getText()))
    return undefined;
  const error = checker.resolveName("Error", undefined, ts.SymbolFlags.Type, false);
  return error && end(checker.getDeclaredTypeOfSymbol(error), []);
}

function catchOf(declaration: ts.Node): { attempt: ts.Node | undefined; handler: ts.Node } | undefined {
  const { parent } = declaration;
  if (ts.isCatchClause(parent)) return { attempt: parent.parent.tryBlock, handler: parent.block };
  const call = parent.parent;
  if (!ts.isParameter(declaration) || !ts.isCallExpression(call) || declaration.parent.parameters[0] !== declaration)
    return undefined;
  const name = methodOf(call) ?? call.expression.getText();
  if (name === "catch") return { attempt: receiverOf(call), handler: parent };
  return name === "catchError" && ts.isCallExpression(call.parent)
    ? { attempt: receiverOf(call.parent), handler: parent }
    : undefined;
}

/** The type of the response, if the code makes a request with axios. */
function responseIn(checker: ts.TypeChecker, attempt: ts.Node): ts.Type | undefined {
  const results: ts.Type[] = [];
  walk(attempt, (node) => {
    const signature = ts.isCallExpression(node) ? checker.getResolvedSignature(node) : undefined;
    if (signature?.declaration && AXIOS.test(packageNameOf(signature.declaration)))
      results.push(signature.getReturnType());
  });
  return results.flatMap((type) => typeArgumentsOf(checker, type)).find((type) => type.getProperty("headers"));
}
