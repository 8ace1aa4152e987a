import ts from "typescript";
import { remember } from "../../shared/memo.js";
import { CALLS } from "./table.js";
import { isInstalled } from "../compiler/packages.js";

const byProgram = new WeakMap<ts.Program, ReadonlySet<string>>();

/** The names that our functions can go by, renamed imports and exports included. Only these are worth resolving. */
export function possibleCallNames(program: ts.Program): ReadonlySet<string> {
  return remember(byProgram, program, () => {
    const renames = program
      .getSourceFiles()
      .filter(({ fileName, text }) => !isInstalled(fileName) || text.includes("cyclesafe"))
      .flatMap(({ statements }) => statements.flatMap(renamesIn));
    const found = new Set(Object.keys(CALLS));
    for (const name of found) for (const [from, to] of renames) if (from === name) found.add(to);
    return found;
  });
}

function renamesIn(statement: ts.Statement): (readonly [string, string])[] {
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  const bindings = clause?.namedBindings ?? (ts.isExportDeclaration(statement) ? statement.exportClause : undefined);
  const specifiers: readonly (ts.ImportSpecifier | ts.ExportSpecifier)[] =
    bindings && "elements" in bindings ? bindings.elements : [];
  return [
    ...specifiers.flatMap(({ propertyName, name }) => (propertyName ? [[propertyName.text, name.text] as const] : [])),
    ...(clause?.name ? [["default", clause.name.text] as const] : []),
    ...(ts.isExportAssignment(statement) && ts.isIdentifier(statement.expression)
      ? [[statement.expression.text, "default"] as const]
      : []),
  ];
}
