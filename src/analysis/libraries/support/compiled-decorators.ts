import ts from "typescript";
import { remember } from "../../../shared/memo.js";
import { forEachDescendant, ownerOf } from "../../compiler/symbols.js";

/** A decorator as the compiler wrote it into JavaScript. */
export interface CompiledDecorator {
  readonly name: string;
  /** The module that it is imported from. */
  readonly module: string;
  /** The options that are written as constants in its arguments. */
  readonly constants: ReadonlyMap<string, string | boolean>;
}

type Table = ReadonlyMap<string, readonly CompiledDecorator[]>;

/** The JavaScript beside a declaration file. It is parsed only once a package that it imports is asked about. */
interface Compiled {
  readonly modules: readonly string[];
  readonly read: () => Table;
  table?: Table;
}

const compiledFiles = new WeakMap<ts.SourceFile, Compiled>();
const IMPORTS = /(?:\brequire\(|\bfrom\s*)["']([^"'.][^"']*)["']/g;

/**
 * A declaration file has no decorators, but the JavaScript beside it does, as
 * `__decorate([Column({ select: false })], User.prototype, "password")`.
 */
export function compiledDecoratorsOf(node: ts.Node, packages: RegExp): readonly CompiledDecorator[] {
  const isClass = ts.isClassDeclaration(node);
  if (!isClass && !ts.isPropertyDeclaration(node) && !ts.isAccessor(node)) return [];
  const file = node.getSourceFile();
  const compiled = remember(compiledFiles, file, () => compiledAt(file.fileName.replace(/\.d\.([cm]?)ts$/, ".$1js")));
  if (!compiled.modules.some((module) => packages.test(module))) return [];
  const table = (compiled.table ??= compiled.read());
  const owner = isClass ? node : ownerOf(node);
  const member = !isClass && "text" in node.name ? `.${node.name.text}` : "";
  return (ts.isClassDeclaration(owner) && table.get((owner.name?.text ?? "") + member)) || [];
}

function compiledAt(fileName: string): Compiled {
  const found = fileName.endsWith("js") ? ts.sys.readFile(fileName) : undefined;
  const text = found?.includes(".prototype,") ? found : "";
  return {
    modules: [...new Set([...text.matchAll(IMPORTS)].map(([, module = ""]) => module))],
    read: () => readTable(ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest)),
  };
}

function readTable(file: ts.SourceFile): Table {
  const table = new Map<string, CompiledDecorator[]>();
  const imports = importsIn(file);
  forEachDescendant(file, (node) => {
    const [list, target, key] = ts.isCallExpression(node) ? node.arguments : [];
    if (!list || !target || !ts.isArrayLiteralExpression(list)) return;
    const owner =
      ts.isPropertyAccessExpression(target) && target.name.text === "prototype" ? target.expression : target;
    if (!ts.isIdentifier(owner) || (key && !ts.isStringLiteral(key))) return;
    const decorators = list.elements.flatMap((element) => decoratorAt(element, imports) ?? []);
    if (decorators.length > 0) table.set(owner.text + (key ? `.${key.text}` : ""), decorators);
  });
  return table;
}

type Imports = ReadonlyMap<string, { readonly module: string; readonly name?: string }>;

function importsIn(file: ts.SourceFile): Imports {
  const imports = new Map<string, { module: string; name?: string }>();
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement) && ts.isStringLiteral(statement.moduleSpecifier)) {
      const module = statement.moduleSpecifier.text;
      const bindings = statement.importClause?.namedBindings;
      if (bindings && ts.isNamespaceImport(bindings)) imports.set(bindings.name.text, { module });
      else
        for (const { name, propertyName = name } of bindings?.elements ?? [])
          imports.set(name.text, { module, name: propertyName.text });
    } else if (ts.isVariableStatement(statement)) {
      for (const { name, initializer } of statement.declarationList.declarations) {
        const module = initializer && /\brequire\(["']([^"']+)["']\)/.exec(initializer.getText(file))?.[1];
        if (module && ts.isIdentifier(name)) imports.set(name.text, { module });
      }
    }
  }
  return imports;
}

function decoratorAt(element: ts.Expression, imports: Imports): CompiledDecorator | undefined {
  let callee = ts.isCallExpression(element) ? element.expression : element;
  // CommonJS output calls an import as `(0, typeorm_1.Column)(…)`.
  while (ts.isParenthesizedExpression(callee) || ts.isBinaryExpression(callee))
    callee = ts.isBinaryExpression(callee) ? callee.right : callee.expression;
  const local = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  const imported = ts.isIdentifier(local) ? imports.get(local.text) : undefined;
  const name = ts.isPropertyAccessExpression(callee) ? callee.name.text : imported?.name;
  if (!imported || name === undefined) return undefined;

  const constants = new Map<string, string | boolean>();
  for (const argument of ts.isCallExpression(element) ? element.arguments.filter(ts.isObjectLiteralExpression) : []) {
    for (const { name: key, initializer } of argument.properties.filter(ts.isPropertyAssignment)) {
      const value = literalValue(initializer);
      if ("text" in key && value !== undefined) constants.set(key.text, value);
    }
  }
  return { name, module: imported.module, constants };
}

/** The constant that a node spells, also as a minifier's `!1`. For an array, whether it has any elements. */
export function literalValue(node: ts.Expression): string | boolean | undefined {
  if (ts.isArrayLiteralExpression(node))
    return node.elements.some(ts.isSpreadElement) ? undefined : node.elements.length > 0;
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
    return ts.isNumericLiteral(node.operand) ? node.operand.text === "0" : undefined;
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  return node.kind === ts.SyntaxKind.FalseKeyword ? false : undefined;
}
