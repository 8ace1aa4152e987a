import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { className } from "../compiler/class-ids.js";
import { askLibraries } from "../libraries/index.js";
import { symbolOf, typeArgumentsOf } from "../compiler/symbols.js";

const MAX_NESTING = 3;
const MAX_PARTS = 3;

/** A short name for messages. The compiler's own printer is far slower, and spells out whole literals. */
export function typeName(checker: ts.TypeChecker, type: ts.Type, nesting = 0): string {
  if (nesting > MAX_NESTING) return "…";
  const list = (types: readonly ts.Type[], separator: string): string =>
    [
      ...types.slice(0, MAX_PARTS).map((one) => typeName(checker, one, nesting + 1)),
      ...(types.length > MAX_PARTS ? ["…"] : []),
    ].join(separator);
  const generic = (name: string, parameters: readonly ts.Type[]): string =>
    parameters.length > 0 ? `${name}<${list(parameters, ", ")}>` : name;

  const symbol = symbolOf(type);
  const data = askLibraries((library) => library.shownAs?.(checker, type));
  if (data) return typeName(checker, data, nesting);
  if (type.aliasSymbol) return generic(type.aliasSymbol.name, type.aliasTypeArguments ?? []);
  if (type.flags & ts.TypeFlags.Boolean) return "boolean";
  if (type.isUnionOrIntersection()) return symbol?.name ?? list(type.types, type.isUnion() ? " | " : " & ");
  if (tsutils.isIntrinsicType(type) && !tsutils.isIntrinsicErrorType(type)) return type.intrinsicName;
  if (type.flags & ts.TypeFlags.TypeParameter && symbol && symbol.flags & ts.SymbolFlags.TypeParameter)
    return symbol.name;
  if ((type.isStringLiteral() || type.isNumberLiteral()) && !symbol) return JSON.stringify(type.value);
  if (!(type.flags & ts.TypeFlags.Object)) return checker.typeToString(type);

  const parameters = typeArgumentsOf(checker, type).filter((one) => symbolOf(one) !== symbol || !one.isTypeParameter());
  if (checker.isTupleType(type)) return `[${list(parameters, ", ")}]`;
  if (checker.isArrayType(type)) return list(parameters.slice(0, 1), "").replace(/^.* [|&] .*$/, "($&)") + "[]";
  const declaration = symbol?.declarations?.find(ts.isClassLike);
  if (declaration) return generic(className(declaration), parameters);
  if (symbol && symbol.flags & ts.SymbolFlags.Interface) return generic(symbol.name, parameters);
  if (type.getCallSignatures().length > 0) return "a function";
  const members = type.getProperties().map(({ name }) => name);
  return `{ ${[...members.slice(0, MAX_PARTS), ...(members.length > MAX_PARTS || members.length === 0 ? ["…"] : [])].join(", ")} }`;
}
