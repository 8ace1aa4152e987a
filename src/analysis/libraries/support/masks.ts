import ts from "typescript";
import type { FieldModel } from "../../../model/types.js";
import { isTypeDeclaration } from "../../compiler/declarations.js";
import { symbolAt } from "../../compiler/symbols.js";
import { ownFilesMatching } from "./queries.js";

/**
 * The files in which the field is defined with an option that hides its value, as in
 * `password: { type: String, get: () => undefined }`. No type shows this.
 */
export function filesThatMask(program: ts.Program, field: FieldModel, option: string): ts.SourceFile[] {
  const files = ownFilesMatching(program, new RegExp(`[{,]\\s*${option}\\s*[:(]`));
  const masks = (node: ts.Node): boolean =>
    (isMask(node, option) && definedBy(node.parent) === field.name) || (ts.forEachChild(node, masks) ?? false);
  const knowsOwner = (file: ts.SourceFile): boolean =>
    file.fileName === field.place?.file || namesOwner(program.getTypeChecker(), file, field);
  return files.filter((file) => file.text.includes(field.name) && masks(file) && knowsOwner(file));
}

/** Whether the file refers to the type that declares the field, be it as `User` or as `models.User`. */
function namesOwner(checker: ts.TypeChecker, file: ts.SourceFile, { place }: FieldModel): boolean {
  const isOwner = (node: ts.Node): boolean =>
    isTypeDeclaration(node) &&
    node.getSourceFile().fileName === place?.file &&
    node.pos <= place.start &&
    place.start < node.end;
  const names = (node: ts.Node): boolean =>
    (ts.isIdentifier(node) ? symbolAt(checker, node)?.declarations?.some(isOwner) : node.forEachChild(names)) ?? false;
  return names(file);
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
