import ts from "typescript";
import type { Analysis } from "../../../src/analysis/analysis.js";
import { isFromPlatform, symbolOf } from "../../../src/analysis/compiler/symbols.js";
import { memberFactsOf } from "../../../src/analysis/libraries/index.js";
import { ownFilesMatching } from "../../../src/analysis/libraries/support/queries.js";
import type { TypeId } from "../../../src/model/types.js";
import { memoize } from "../../../src/shared/memo.js";
import { spreadsOf } from "../spreads.js";

/**
 * `Partial<User>`, of a class with methods, is mostly a plain object with some attributes, and not a linked instance.
 */
export function isAttributeBag(analysis: Analysis, id: TypeId): boolean {
  const { aliasSymbol, aliasTypeArguments } = analysis.typeOf(id) ?? spreadsOf(analysis).of(id)[0]?.type ?? {};
  if (aliasSymbol?.name !== "Partial" || !isFromPlatform(analysis.program, aliasSymbol)) return false;
  const declaration = aliasTypeArguments?.[0] && symbolOf(aliasTypeArguments[0])?.valueDeclaration;
  return declaration !== undefined && ts.isClassLike(declaration) && declaration.members.some(ts.isMethodDeclaration);
}

/** Whether an entity keeps the type in a JSON column. Values that can be stored as JSON do not loop. */
export function isStoredAsJson(analysis: Analysis, id: TypeId): boolean {
  const type = analysis.typeOf(id);
  return type !== undefined && !type.isClass() && typesOfJsonColumns(analysis).has(type);
}

const typesOfJsonColumns = memoize(({ program, checker }: Analysis): ReadonlySet<ts.Type> => {
  const found = new Set<ts.Type>();
  const files = ownFilesMatching(program, /json/i);
  for (const owner of files.flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))) {
    for (const member of owner.members.filter(ts.isPropertyDeclaration)) {
      if (!ts.getDecorators(member)?.some((decorator) => /json/i.test(decorator.getText()))) continue;
      const type = checker.getTypeAtLocation(member).getNonNullableType();
      if (memberFactsOf(program, checker.getTypeAtLocation(owner), [member], type)?.role === "column")
        found.add(type.getNumberIndexType() ?? type);
    }
  }
  return found;
});
