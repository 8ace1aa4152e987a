import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { isOwnSource, resolveAlias } from "../../src/analysis/compiler/symbols.js";
import { relativeSpecifier } from "../specifiers.js";

const { factory } = ts;

/**
 * The statements to add to a declaration file: the imports and types that private members and codecs need. The compiler
 * keeps only those that public types use.
 */
export class Additions {
  readonly file: ts.SourceFile;
  readonly source: ts.SourceFile;
  readonly #analysis: Analysis;
  readonly #statements: ts.Statement[] = [];
  #declared: ReadonlySet<string>;

  constructor(analysis: Analysis, file: ts.SourceFile) {
    this.file = file;
    this.source = ts.getOriginalNode(file, ts.isSourceFile);
    this.#analysis = analysis;
    this.#declared = new Set(file.statements.flatMap(namesDeclaredBy));
  }

  add(statement: ts.Statement): void {
    this.#statements.push(statement);
  }

  /** Imports the other file, so that any program that loads this one sees its types too. */
  referTo(other: ts.SourceFile): void {
    const specifier = relativeSpecifier(this.source, other.fileName.replace(/[jt]sx?$/, "js"));
    this.add(typeImport(specifier, undefined, factory.createNamedImports([])));
  }

  typeNodeOf(type: ts.Type, scope: ts.Node): ts.TypeNode | undefined {
    return this.#analysis.checker.typeToTypeNode(type, scope, ts.NodeBuilderFlags.NoTruncation);
  }

  /**
   * Adds declarations for all the names that `root` uses, or adds none and gives false. `mayImportPackages` is false
   * where users of the declarations might not have a package installed.
   */
  declareNamesIn(root: ts.Node, scope: ts.Node, mayImportPackages: boolean): boolean {
    const { checker, program } = this.#analysis;
    const declared = new Set(this.#declared);
    const statements: ts.Statement[] = [];

    const declare = (name: ts.Identifier): boolean => {
      const symbol = checker.resolveName(
        name.text,
        ts.getParseTreeNode(name) ?? scope,
        ts.SymbolFlags.Type | ts.SymbolFlags.Value | ts.SymbolFlags.Namespace | ts.SymbolFlags.Alias,
        false,
      );
      if (!symbol) return false;
      const own = (symbol.declarations ?? []).filter((one) => one.getSourceFile() === this.source);
      if (symbol.flags & ts.SymbolFlags.TypeParameter || own.length === 0 || declared.has(name.text)) return true;
      declared.add(name.text);
      const home = resolveAlias(checker, symbol).declarations?.[0]?.getSourceFile();
      if (!mayImportPackages && !(home && isOwnSource(program, home))) return false;
      return own.every((declaration) => {
        const statement = redeclare(declaration);
        return statement && statements.push(statement) && visit(statement);
      });
    };
    const visit = (node: ts.Node): boolean => {
      if (!mayImportPackages && ts.isImportTypeNode(node) && !isRelative(node)) return false;
      const name = nameUsedBy(node);
      return (!name || declare(name)) && !ts.forEachChild(node, (child) => !visit(child));
    };

    if (!visit(root)) return false;
    this.#declared = declared;
    this.#statements.push(...statements);
    return true;
  }

  /** The file with what has been added so far. */
  appliedTo(file: ts.SourceFile): ts.SourceFile {
    if (this.#statements.length === 0) return file;
    // A declaration file with no `export {}` or the like exports everything, which would include our additions.
    const isClosed = file.statements.some((one) => ts.isExportDeclaration(one) || ts.isExportAssignment(one));
    const end = isClosed ? [] : [factory.createExportDeclaration(undefined, false, factory.createNamedExports([]))];
    const statements = factory.createNodeArray([...file.statements, ...this.#statements, ...end]);
    return factory.updateSourceFile(file, ts.setTextRange(statements, file.statements));
  }
}

function isRelative({ argument }: ts.ImportTypeNode): boolean {
  return (
    ts.isLiteralTypeNode(argument) && ts.isStringLiteral(argument.literal) && argument.literal.text.startsWith(".")
  );
}

/** The first identifier of a reference to a type or, after `typeof` and in brackets, to a value. */
function nameUsedBy(node: ts.Node): ts.Identifier | undefined {
  let name: ts.Node | undefined;
  if (ts.isTypeReferenceNode(node)) name = node.typeName;
  else if (ts.isTypeQueryNode(node)) name = node.exprName;
  else if (ts.isExpressionWithTypeArguments(node) || ts.isComputedPropertyName(node)) name = node.expression;
  while (name && !ts.isIdentifier(name)) name = ts.forEachChild(name, (first) => first);
  return name;
}

function namesDeclaredBy(node: ts.Node): string[] {
  if (ts.isExportDeclaration(node)) return [];
  const { name } = node as { name?: ts.Node };
  const names = name && ts.isIdentifier(name) ? [name.text] : [];
  if (!name || ts.isImportClause(node)) ts.forEachChild(node, (child) => void names.push(...namesDeclaredBy(child)));
  return names;
}

function typeImport(specifier: string, name?: ts.Identifier, bindings?: ts.NamedImportBindings): ts.Statement {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- the newer form needs TypeScript 5.9
  const clause = factory.createImportClause(true, name, bindings);
  return factory.createImportDeclaration(undefined, clause, factory.createStringLiteral(specifier));
}

/** A declaration as it can stand in a declaration file. Classes and values would need the compiler's help. */
function redeclare(declaration: ts.Declaration): ts.Statement | undefined {
  const specifier = ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier;
  if (specifier && ts.isStringLiteral(specifier)) {
    if (ts.isImportClause(declaration)) return typeImport(specifier.text, declaration.name);
    if (ts.isNamespaceImport(declaration)) return typeImport(specifier.text, undefined, declaration);
    const { propertyName, name } = declaration as ts.ImportSpecifier;
    const bindings = factory.createNamedImports([factory.createImportSpecifier(false, propertyName, name)]);
    return typeImport(specifier.text, undefined, bindings);
  }
  if (!ts.isSourceFile(declaration.parent)) return undefined;
  if (ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration)) return declaration;
  if (!ts.isEnumDeclaration(declaration)) return undefined;
  const isPlain = declaration.members.every(({ initializer }) => !initializer || ts.isLiteralExpression(initializer));
  const modifiers = factory.createModifiersFromModifierFlags(ts.ModifierFlags.Ambient | ts.ModifierFlags.Const);
  return isPlain ? factory.createEnumDeclaration(modifiers, declaration.name, declaration.members) : undefined;
}
