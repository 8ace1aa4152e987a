import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { TypeId } from "../../model/types.js";
import type { Analysis } from "../analysis.js";
import { type CallName, kindOf } from "./table.js";
import { iteratedType } from "../describe/platform-types.js";
import { withSubclasses } from "./replaced-stringify.js";

/** The `T` of a call, given or inferred. */
export function rootTypeOf(analysis: Analysis, name: CallName, call: ts.CallExpression): TypeId | undefined {
  if (name === "assertCompiled") return undefined;
  const type = typeArgumentOf(analysis.checker, name, call);
  const id = (name === "stringifyStream" ? rowsOf(analysis, type) : undefined) ?? analysis.idOf(type);
  const model = analysis.get(id);
  // `toJSON() { return toPlain(this) }` means the fields, not another call of itself.
  if (!isThisInToJSON(call.arguments[0])) return name === "JSON.stringify" ? withSubclasses(analysis, id) : id;
  if (model.kind === "converted") return model.source;
  return model.kind === "object" ? analysis.add(() => ({ ...model, unconverted: true }), analysis.typeOf(id)) : id;
}

function typeArgumentOf(checker: ts.TypeChecker, name: CallName, call: ts.CallExpression): ts.Type {
  const [given] = call.typeArguments ?? [];
  const [value] = call.arguments;
  const { typedBy } = kindOf(name);
  if (given) return checker.getTypeFromTypeNode(given);
  if (typedBy === "argument" && value) return checker.getTypeAtLocation(value);
  return (typedBy && checker.getResolvedSignature(call)?.getReturnType()) ?? checker.getAnyType();
}

function isThisInToJSON(value: ts.Expression | undefined): boolean {
  if (value?.kind !== ts.SyntaxKind.ThisKeyword) return false;
  const name = ts.findAncestor(value, ts.isClassElement)?.name;
  return name !== undefined && "text" in name && name.text === "toJSON";
}

/** A list of what the type yields, if it is a source of rows: a generator, a cursor, a stream. */
function rowsOf(analysis: Analysis, type: ts.Type): TypeId | undefined {
  const sources = tsutils.unionConstituents(type);
  const isSource = (one: ts.Type): boolean => {
    if (one.getProperties().some(({ escapedName }) => String(escapedName).startsWith("__@asyncIterator@"))) return true;
    const model = analysis.get(analysis.idOf(one));
    return model.kind === "list" && model.container === "iterable";
  };
  if (!sources.some(isSource)) return undefined;
  const rows = new Set(
    sources.flatMap((one) => iteratedType(analysis.checker, one) ?? []).map((row) => analysis.idOf(row)),
  );
  const [first = analysis.idOf(analysis.checker.getAnyType()), ...others] = rows;
  const item = others.length === 0 ? first : analysis.add(() => ({ kind: "union", name: "Row", members: [...rows] }));
  return analysis.add(() => ({ kind: "list", container: "rows", name: `${analysis.get(item).name}[]`, item }));
}
