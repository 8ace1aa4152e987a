import ts from "typescript";
import type { ClassEdit } from "./emit/index.js";
import { targetOf } from "./internals.js";
import { arrow, callGenerated, generated } from "./syntax.js";

const { factory } = ts;

/** Adds a static block at the top of a class, which registers the class with the runtime. */
export function rewriteClass(
  node: ts.ClassLikeDeclaration,
  { handle, toJSON, wraps, privates }: ClassEdit,
  options: ts.CompilerOptions,
): ts.ClassLikeDeclaration {
  const isDeclaration = ts.isClassDeclaration(node);
  const isLowered = targetOf(options) < ts.ScriptTarget.ES2022;
  const hasLegacyDecorators = options.experimentalDecorators === true && ts.getDecorators(node) !== undefined;
  // Below ES2022 the compiler rewrites static blocks, but it can do that to ours only if the class has a name.
  const name = node.name ?? (isDeclaration && isLowered ? factory.getGeneratedNameForNode(node) : undefined);
  // With legacy decorators, `this` is undefined in a rewritten static block, so use the class's name.
  const self = (): ts.Expression =>
    name && hasLegacyDecorators ? (node.name ? factory.createIdentifier(name.text) : name) : factory.createThis();

  const access = privates.length > 0 ? [factory.createObjectLiteralExpression(privates.map(accessors))] : [];
  const statements = [
    callGenerated("bindClass", generated(handle), self(), ...access),
    ...(toJSON
      ? [callGenerated("addToJSON", generated(toJSON), self(), ...(wraps ? [factory.createTrue()] : []))]
      : []),
  ];
  const members = [factory.createClassStaticBlockDeclaration(factory.createBlock(statements, true)), ...node.members];
  const { modifiers, typeParameters, heritageClauses } = node;
  return isDeclaration
    ? factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, members)
    : factory.updateClassExpression(node, modifiers, name, typeParameters, heritageClauses, members);
}

/** Only code inside the class can reach a `#private` member. */
function accessors({ name, get, set }: ClassEdit["privates"][number]): ts.ObjectLiteralElementLike {
  const field = (): ts.Expression =>
    factory.createPropertyAccessExpression(factory.createIdentifier("it"), factory.createPrivateIdentifier(name));
  const assignment = factory.createAssignment(field(), factory.createIdentifier("value"));
  return factory.createPropertyAssignment(
    factory.createStringLiteral(name),
    factory.createObjectLiteralExpression([
      ...(get ? [factory.createPropertyAssignment("get", arrow(["it"], field()))] : []),
      ...(set ? [factory.createPropertyAssignment("set", arrow(["it", "value"], assignment))] : []),
    ]),
  );
}
