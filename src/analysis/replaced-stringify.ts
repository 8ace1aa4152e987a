import ts from "typescript";
import { edgesOf, isWritten } from "../model/edges.js";
import { reach } from "../model/search.js";
import type { TypeId } from "../model/types.js";
import type { Analysis } from "./analysis.js";
import { isFromPlatform, symbolAt, symbolOf } from "./symbols.js";

/** Whether the transformer puts a generated writer in the place of this `JSON.stringify` call. */
export function isReplacedStringify(analysis: Analysis, call: ts.CallExpression): boolean {
  const { checker, program, annotations } = analysis;
  const [value, replacer] = call.arguments;
  const callee = call.expression;
  if (!value || annotations.all.length === 0 || call.arguments.some(ts.isSpreadElement)) return false;
  if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "stringify") return false;
  const method = symbolAt(checker, callee);
  const owner = method?.valueDeclaration?.parent;
  if (!owner || !ts.isInterfaceDeclaration(owner) || owner.name.text !== "JSON" || !isFromPlatform(program, method))
    return false;
  if (replacer && !(checker.getTypeAtLocation(replacer).flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)))
    return false;

  const held = reach([analysis.idOf(checker.getTypeAtLocation(value))], (id) =>
    isHolder(analysis, id) ? edgesOf(analysis.get(id), isWritten) : [],
  );
  return [...held.keys()].some((id) => analysis.get(id).annotation);
}

/** An array or an object literal. The type of a literal lists all that it has, so nothing would be dropped. */
function isHolder(analysis: Analysis, id: TypeId): boolean {
  const model = analysis.get(id);
  if (model.kind === "list") return model.container === "array";
  if (model.kind !== "object") return model.kind === "union" || model.kind === "tuple";
  const type = analysis.typeOf(id);
  return ((type && symbolOf(type)?.flags) ?? 0) === ts.SymbolFlags.ObjectLiteral;
}
