import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { FieldModel } from "../../model/types.js";
import type { Context } from "./context.js";
import { describeFields } from "./fields.js";
import { ormManaging } from "../libraries/index.js";
import { forEachDescendant, isMappedType, lineageOf, symbolOf } from "../compiler/symbols.js";

/** The `T` of a mapped type such as `Pick<T, K>`. The compiler sets it as it resolves members, and no API gives it. */
function mappedFrom(type: ts.Type): ts.Type | undefined {
  if (!isMappedType(type)) return undefined;
  type.getProperties();
  return (type as { modifiersType?: ts.Type }).modifiersType;
}

/** What an object literal has spread into it. */
export function spreadsIn(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const literal = symbolOf(type)?.valueDeclaration;
  if (!literal || !ts.isObjectLiteralExpression(literal)) return [];
  return literal.properties
    .filter(ts.isSpreadAssignment)
    .flatMap(({ expression }) => tsutils.unionConstituents(checker.getTypeAtLocation(expression)))
    .filter((part) => symbolOf(part)?.valueDeclaration !== literal);
}

/** The type and all that its members can come from: what it extends, is a view of, or has spread into it. */
export function sourcesOf(checker: ts.TypeChecker, type: ts.Type): ReadonlySet<ts.Type> {
  const sources = new Set([type]);
  for (const one of sources) {
    for (const next of [...lineageOf(checker, one), mappedFrom(one) ?? one, ...spreadsIn(checker, one)])
      sources.add(next);
  }
  return sources;
}

/** The `K` of `Omit<T, K>`, also behind an alias such as `type Safe<T> = Omit<T, "hash">`. */
function omittedKeys(checker: ts.TypeChecker, { aliasSymbol, aliasTypeArguments }: ts.Type): string[] {
  const keys = aliasSymbol?.name === "Omit" ? [...(aliasTypeArguments?.slice(1) ?? [])] : [];
  const alias = aliasSymbol?.declarations?.find(ts.isTypeAliasDeclaration);
  if (alias) {
    forEachDescendant(alias.type, (node) => {
      const isOmit = ts.isTypeReferenceNode(node) && node.typeName.getText() === "Omit";
      const given = isOmit && !ts.findAncestor(node, ts.isTypeLiteralNode) ? node.typeArguments?.[1] : undefined;
      if (!given) return;
      const at = alias.typeParameters?.findIndex(({ name }) => name.text === given.getText()) ?? -1;
      keys.push(aliasTypeArguments?.[at] ?? checker.getTypeFromTypeNode(given));
    });
  }
  return keys
    .flatMap((key) => tsutils.unionConstituents(key))
    .flatMap((key) => (key.isStringLiteral() || key.isNumberLiteral() ? String(key.value) : []));
}

/**
 * If `T` has an index signature, the compiler reduces `Omit<T, "hash">` to that signature, which would let `hash`
 * through. This restores the declared fields with their tags, and marks the omitted ones as excluded.
 */
export function forgottenFields(context: Context, type: ts.Type): FieldModel[] {
  const { checker, program } = context;
  const sources = [...sourcesOf(checker, type)].filter((one) => checker.getIndexInfosOfType(one).length > 0);
  if (!sources.some(mappedFrom)) return [];
  const omitted = sources.flatMap((one) => omittedKeys(checker, one));
  const fields = new Map<string, FieldModel>();
  for (const source of sources.flatMap((one) => mappedFrom(one) ?? [])) {
    for (const field of describeFields(context, source, ormManaging(program, source))) {
      if (type.getProperty(field.name) || fields.has(field.name)) continue;
      const excluded = omitted.includes(field.name) ? (field.excluded ?? "omitted") : field.excluded;
      fields.set(field.name, { ...field, excluded, optional: true, isLenient: true });
    }
  }
  return [...fields.values()];
}
