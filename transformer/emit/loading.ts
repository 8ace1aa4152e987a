import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { readEdgesOf } from "../../src/model/read-signatures.js";
import { forEachDescendant, isOwnSource } from "../../src/analysis/compiler/symbols.js";
import { edgesOf, isWritten } from "../../src/model/edges.js";
import { reach } from "../../src/model/search.js";
import type { TypeId } from "../../src/model/types.js";

/**
 * `parse<User>(…)` needs the class `User` at run time, and any call needs its codecs, but the compiler drops an import
 * that only names types. This finds the files that have to be imported anew.
 */
export class Loading {
  readonly #analysis: Analysis;
  readonly #needed = new Map<string, ts.SourceFile[]>();
  readonly #imports = new Map<ts.SourceFile, ts.SourceFile[]>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  /** The files whose classes and codecs a root needs. */
  neededBy(root: TypeId, reads: boolean): ts.SourceFile[] {
    const analysis = this.#analysis;
    const { program, classes } = analysis;
    const key = `${root} ${String(reads)}`;
    let files = this.#needed.get(key);
    if (files || (!reads && analysis.codecs.byModel.size === 0)) return files ?? [];

    const reached = reach([root], (id) => {
      const model = analysis.get(id);
      if (reads && model.kind === "converted" && !model.codec) return [{ to: model.source }, { to: model.result }];
      return reads ? readEdgesOf(analysis, id) : edgesOf(model, isWritten);
    });
    files = [...reached.keys()]
      .flatMap((id) => {
        const model = analysis.get(id);
        if (model.kind === "converted") return (model.codec && program.getSourceFile(model.codec.namedIn)) ?? [];
        return (reads && model.kind === "object" && classes.get(model.class?.id ?? "")?.getSourceFile()) || [];
      })
      .filter((file) => isOwnSource(program, file) && ts.isExternalModule(file));
    this.#needed.set(key, files);
    return files;
  }

  /** The fewest imports that load them all. None closes a circle, which could change the order in which files run. */
  importsFor(file: ts.SourceFile, needed: readonly ts.SourceFile[]): ts.SourceFile[] {
    if (needed.length === 0) return [];
    const loaded = this.#loadedBy(file);
    return needed.filter((target) => {
      if (loaded.has(target)) return false;
      const more = this.#loadedBy(target);
      if (more.has(file)) return false;
      for (const one of more) loaded.add(one);
      return true;
    });
  }

  #loadedBy(file: ts.SourceFile): Set<ts.SourceFile> {
    const loaded = new Set([file]);
    for (const one of loaded) for (const imported of this.#importsOf(one)) loaded.add(imported);
    return loaded;
  }

  /** The project's files that are still imported once the types are gone. */
  #importsOf(file: ts.SourceFile): ts.SourceFile[] {
    const { checker, program } = this.#analysis;
    let imports = this.#imports.get(file);
    if (imports) return imports;
    const values = new Set<string>();
    forEachDescendant(file, (node) => {
      if (ts.isIdentifier(node) && isInExpression(node)) values.add(node.text);
    });
    const keepsAll = program.getCompilerOptions().verbatimModuleSyntax === true;
    imports = file.statements.flatMap((statement) => {
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
      const isKept = ts.isExportDeclaration(statement)
        ? !statement.isTypeOnly
        : !statement.importClause ||
          (!ts.isTypeOnlyImportDeclaration(statement.importClause) &&
            (keepsAll || namesIn(statement.importClause).some((name) => values.has(name))));
      const target =
        isKept && statement.moduleSpecifier && checker.getSymbolAtLocation(statement.moduleSpecifier)?.valueDeclaration;
      return target && ts.isSourceFile(target) && isOwnSource(program, target) ? target : [];
    });
    this.#imports.set(file, imports);
    return imports;
  }
}

function namesIn({ name, namedBindings }: ts.ImportClause): string[] {
  const named = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings];
  return [name, ...named.map((one) => one?.name)].flatMap((one) => one?.text ?? []);
}

function isInExpression(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  const { name, propertyName } = parent as { name?: ts.Node; propertyName?: ts.Node };
  return (
    name !== node &&
    propertyName !== node &&
    !ts.isPartOfTypeNode(node) &&
    !ts.isTypeQueryNode(parent) &&
    !ts.isQualifiedName(parent) &&
    !ts.isPartOfTypeNode(parent)
  );
}
