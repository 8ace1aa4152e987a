import ts from "typescript";
import { type Mapper, targetsOf } from "../expansion.js";
import { isFromPackage, symbolOf } from "../symbols.js";
import type { Orm } from "./orm.js";

const packages = /^drizzle-orm$/;
const MAX_DEPTH = 8;

/** The columns of the table that the row was computed from, unless a selection lies in between. */
function tableColumnsOf(type: ts.Type, depth: number): ts.Type | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const symbol = symbolOf(type);
  if (!type.isIntersection() && (type.isTypeParameter() || !isFromPackage(symbol, packages))) return undefined;
  const alias = ts.findAncestor(symbol?.declarations?.[0], ts.isTypeAliasDeclaration);
  if (alias?.name.text === "BuildColumns") return type;
  for (const source of type.isIntersection() ? type.types : new Set(targetsOf((type as { mapper?: Mapper }).mapper))) {
    const columns = tableColumnsOf(source, depth + 1);
    if (columns) return columns;
  }
  return undefined;
}

/** Rows are plain objects. One counts when it has every column of its table. */
export const drizzle: Orm = {
  name: "Drizzle",
  packages,
  givesPlainRows: true,

  manages(_checker, type) {
    const columns = tableColumnsOf(type, 0);
    return (
      columns !== undefined && columns !== type && columns.getProperties().every(({ name }) => type.getProperty(name))
    );
  },
};
