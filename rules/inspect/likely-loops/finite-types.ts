import ts from "typescript";
import type { Analysis } from "../../../src/analysis/analysis.js";
import { ormFactsOf } from "../../../src/analysis/libraries/index.js";
import { isFromPlatform, isOwnSource, symbolOf } from "../../../src/analysis/compiler/symbols.js";
import type { TypeId } from "../../../src/model/types.js";
import { remember } from "../../../src/shared/memo.js";
import { spreadsOf } from "../spreads.js";

/** `Partial<Model>` of a class with methods is a choice of its attributes, not the live object with all its links. */
export function isAttributeBag(analysis: Analysis, id: TypeId): boolean {
  const { aliasSymbol, aliasTypeArguments } = analysis.typeOf(id) ?? spreadsOf(analysis).of(id)[0]?.type ?? {};
  if (aliasSymbol?.name !== "Partial" || !isFromPlatform(analysis.program, aliasSymbol)) return false;
  const declaration = aliasTypeArguments?.[0] && symbolOf(aliasTypeArguments[0])?.valueDeclaration;
  return declaration !== undefined && ts.isClassLike(declaration) && declaration.members.some(ts.isMethodDeclaration);
}

const storedTypes = new WeakMap<Analysis, ReadonlySet<ts.Type>>();

/** Whether an entity keeps the type in a JSON column, which shows that its values do without their way back. */
export function isStoredAsJson(analysis: Analysis, id: TypeId): boolean {
  const type = analysis.typeOf(id);
  return (
    type !== undefined && !type.isClass() && remember(storedTypes, analysis, () => typesOfColumns(analysis)).has(type)
  );
}

function typesOfColumns({ program, checker }: Analysis): Set<ts.Type> {
  const found = new Set<ts.Type>();
  const files = program.getSourceFiles().filter((file) => isOwnSource(program, file) && /json/i.test(file.text));
  for (const owner of files.flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))) {
    for (const member of owner.members.filter(ts.isPropertyDeclaration)) {
      if (!ts.getDecorators(member)?.some((decorator) => /json/i.test(decorator.getText()))) continue;
      const type = checker.getTypeAtLocation(member).getNonNullableType();
      if (ormFactsOf(program, checker.getTypeAtLocation(owner), [member], type)?.role === "column")
        found.add(type.getNumberIndexType() ?? type);
    }
  }
  return found;
}
