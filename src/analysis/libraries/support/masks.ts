import ts from "typescript";
import type { FieldModel } from "../../../model/types.js";
import { ownFilesMatching } from "./queries.js";

/**
 * The files in which the field is defined with an option that hides its value, as in
 * `password: { type: String, get: () => undefined }`. No type shows this.
 */
export function filesThatMask(program: ts.Program, field: FieldModel, option: string): ts.SourceFile[] {
  const files = ownFilesMatching(program, new RegExp(`[{,]\\s*${option}\\s*[:(]`));
  const masks = (node: ts.Node): boolean =>
    (isMask(node, option) && definedBy(node.parent) === field.name) || (ts.forEachChild(node, masks) ?? false);
  const { place, declaredBy } = field;
  const knowsOwner = (file: ts.SourceFile): boolean =>
    file.fileName === place?.file || (!!declaredBy && imports(file, declaredBy));
  return files.filter((file) => file.text.includes(field.name) && knowsOwner(file) && masks(file));
}

/** Whether the file imports the name. One that only mentions it may mean another type of that name. */
function imports({ statements }: ts.SourceFile, name: string): boolean {
  return statements.some(
    (one) =>
      ts.isImportDeclaration(one) &&
      one
        .getText()
        .split(/[^\w$]+/)
        .includes(name),
  );
}

/** The name of the property whose definition, or whose decorator, has these options. */
function definedBy({ parent }: ts.Node): string | undefined {
  return nameOf(ts.isCallExpression(parent) && ts.isDecorator(parent.parent) ? parent.parent.parent : parent);
}

function nameOf(node: ts.Node): string | undefined {
  const name = ts.isObjectLiteralElement(node) || ts.isPropertyDeclaration(node) ? node.name : undefined;
  return name && "text" in name ? name.text : undefined;
}

function isMask(node: ts.Node, option: string): boolean {
  if (nameOf(node) !== option || !ts.isObjectLiteralExpression(node.parent)) return false;
  const callback = ts.isPropertyAssignment(node) ? node.initializer : node;
  const isCallback =
    ts.isMethodDeclaration(callback) || ts.isFunctionExpression(callback) || ts.isArrowFunction(callback);
  const body = isCallback ? callback.body : undefined;
  if (!body || !ts.isBlock(body)) return body !== undefined && tellsNothing(body);
  const [first] = body.statements;
  return !first || (ts.isReturnStatement(first) && (!first.expression || tellsNothing(first.expression)));
}

/**
 * Whether a getter's result hides the value. A function counts: JSON drops it, so Sequelize apps return `() => value`.
 */
function tellsNothing(result: ts.Expression): boolean {
  return (
    ts.isLiteralExpression(result) ||
    ts.isFunctionLike(result) ||
    ts.isVoidExpression(result) ||
    ["undefined", "null"].includes(result.getText())
  );
}
