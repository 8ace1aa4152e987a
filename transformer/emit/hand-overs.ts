import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { LIBRARIES } from "../../src/analysis/libraries/index.js";
import { packageOf } from "../../src/analysis/compiler/packages.js";
import { symbolAt } from "../../src/analysis/compiler/symbols.js";
import type { RuntimeName } from "./scope.js";

export interface LibraryEdit {
  readonly receiver: RuntimeName;
  readonly specifier: string;
}

/** The module that a statement loads at run time. */
function loadedBy(checker: ts.TypeChecker, statement: ts.Statement): string | undefined {
  if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return undefined;
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : statement;
  const bindings = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : statement.exportClause;
  const isValue = (element: ts.ImportSpecifier | ts.ExportSpecifier): boolean =>
    !element.isTypeOnly && ((symbolAt(checker, element.name)?.flags ?? 0) & ts.SymbolFlags.Value) !== 0;
  const isTypeOnly = clause && (ts.isImportClause(clause) ? ts.isTypeOnlyImportDeclaration(clause) : clause.isTypeOnly);
  if (isTypeOnly || (bindings && "elements" in bindings && !bindings.elements.some(isValue))) return undefined;
  return statement.moduleSpecifier && ts.isStringLiteral(statement.moduleSpecifier)
    ? statement.moduleSpecifier.text
    : undefined;
}

function dependenciesOf({ config }: Analysis): string[] {
  const { directory } = packageOf(`${config.directory}/tsconfig.json`);
  const manifest = ts.readConfigFile(`${directory}/package.json`, (name) => ts.sys.readFile(name));
  return Object.keys((manifest.config as { dependencies?: object } | undefined)?.dependencies ?? {});
}

/**
 * The runtime imports no library, so the app's files pass it modules such as class-transformer. This picks the files that
 * import the library anyway, so the runtime gets the same copy as they do. If none does, though package.json lists it,
 * the decorators are in other packages, and the import is added to `users`.
 */
export function handOvers(
  analysis: Analysis,
  files: readonly ts.SourceFile[],
  users: readonly ts.SourceFile[],
): [ts.SourceFile, LibraryEdit][] {
  return LIBRARIES.flatMap(({ receiver, packages }) => {
    if (!receiver) return [];
    const edit = (file: ts.SourceFile, specifier: string): [ts.SourceFile, LibraryEdit] => [
      file,
      { receiver: receiver as RuntimeName, specifier },
    ];
    const names = ({ moduleSpecifier: text }: { moduleSpecifier?: ts.Expression }): boolean =>
      !!text && ts.isStringLiteral(text) && packages.test(text.text);
    const importing = files.flatMap((file) => {
      const loaded = file.statements
        .filter((one) => names(one as object))
        .flatMap((one) => loadedBy(analysis.checker, one) ?? []);
      return [...new Set(loaded)].map((specifier) => edit(file, specifier));
    });
    if (importing.length > 0) return importing;
    return dependenciesOf(analysis)
      .filter((name) => packages.test(name))
      .flatMap((name) => users.filter(ts.isExternalModule).map((file) => edit(file, name)));
  });
}
