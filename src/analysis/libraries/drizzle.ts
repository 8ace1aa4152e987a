import ts from "typescript";
import { type Mapper, targetsOf } from "../describe/expanding-generics.js";
import { isFromPackage, propertyType, symbolOf } from "../compiler/symbols.js";
import type { Library } from "./library.js";

const packages = /^drizzle-orm$/;
const MAX_DEPTH = 8;

/** The type arguments from which Drizzle computed one of its types. */
function sourcesOf(type: ts.Type): ts.Type[] {
  return isFromPackage(symbolOf(type), packages) ? targetsOf((type as { mapper?: Mapper }).mapper) : [];
}

/** The columns of the table that a row type comes from. Undefined if the row comes from a `select({ … })`. */
function tableColumnsOf(type: ts.Type, depth: number): ts.Type | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const symbol = symbolOf(type);
  if (!type.isIntersection() && (type.isTypeParameter() || !isFromPackage(symbol, packages))) return undefined;
  const alias = ts.findAncestor(symbol?.declarations?.[0], ts.isTypeAliasDeclaration);
  if (alias?.name.text === "BuildColumns") return type;
  for (const source of type.isIntersection() ? type.types : new Set(sourcesOf(type))) {
    const columns = tableColumnsOf(source, depth + 1);
    if (columns) return columns;
  }
  return undefined;
}

/** Rows are plain objects. A row counts as an entity when it has every column of its table. */
export const drizzle: Library = {
  name: "Drizzle",
  packages,
  orm: { name: "Drizzle", givesPlainRows: true },
  makers: [
    { declared: /(Select|Insert|Update|Delete|RelationalQuery)\w*\.(?!then|catch|finally)/, gives: "loaded" },
    { declared: /\.(then|catch)$/, gives: "then" },
  ],

  manages(_checker, type) {
    const columns = tableColumnsOf(type, 0);
    return (
      columns !== undefined && columns !== type && columns.getProperties().every(({ name }) => type.getProperty(name))
    );
  },

  // `$inferSelect` and `db.query` remap keys, so a member has no declaration. Find its column, which has the tags.
  declarationOf(checker, member) {
    for (const root of checker.getRootSymbols(member)) {
      const row = (root as { links?: { mappedType?: ts.Type } }).links?.mappedType;
      const sources = row ? sourcesOf(row) : [];
      // With a `columns` option, the columns are one step further away, in the table's config.
      const tables = sources.flatMap(sourcesOf).flatMap((config) => propertyType(checker, config, "columns") ?? []);
      const column = [...sources, ...tables]
        .flatMap((columns) => columns.getProperty(root.name)?.declarations ?? [])
        .find((one) => ts.isPropertyAssignment(one) || ts.isShorthandPropertyAssignment(one));
      if (column) return column;
    }
    return undefined;
  },
};
