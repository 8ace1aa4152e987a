import ts from "typescript";
import { CALLS } from "../src/analysis/calls.js";
import type { ClassEdit, CodecEdit, FileEdits } from "./emit/index.js";
import { formatOf, type Specifiers } from "./specifiers.js";

const GENERATED = "__cyclesafe";

/** Applies a file's edits: a descriptor for each call, and a line that hands over each class and codec. */
export function rewriteFile(
  context: ts.TransformationContext,
  file: ts.SourceFile,
  edits: FileEdits,
  specifiers: Specifiers,
): ts.SourceFile {
  const { factory } = context;
  const original = ts.getOriginalNode(file, ts.isSourceFile);
  const format = formatOf(original, context.getCompilerOptions());
  const generated = (name: string): ts.Expression =>
    factory.createPropertyAccessExpression(factory.createIdentifier(GENERATED), name);
  const callGenerated = (name: string, ...args: ts.Expression[]): ts.Statement =>
    factory.createExpressionStatement(factory.createCallExpression(generated(name), undefined, args));
  const arrow = (parameters: readonly string[], body: ts.Expression): ts.Expression =>
    factory.createArrowFunction(
      undefined,
      undefined,
      parameters.map((name) => factory.createParameterDeclaration(undefined, undefined, name)),
      undefined,
      undefined,
      body,
    );

  const rewriteCall = (call: ts.CallExpression, name: keyof typeof CALLS, type: string | undefined): ts.Node => {
    const descriptor = type === undefined ? factory.createTrue() : generated(type);
    if (name === "JSON.stringify") {
      return factory.updateCallExpression(
        call,
        ts.setTextRange(generated("stringifyJson"), call.expression),
        undefined,
        [descriptor, ...call.arguments],
      );
    }
    const args = Array.from(
      { length: CALLS[name].arity },
      (_, index) => call.arguments[index] ?? factory.createVoidZero(),
    );
    return factory.updateCallExpression(call, call.expression, call.typeArguments, [...args, descriptor]);
  };

  const accessors = ({ name, get, set }: ClassEdit["privates"][number]): ts.ObjectLiteralElementLike => {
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
  };

  const rewriteClass = (node: ts.ClassLikeDeclaration, { handle, toJSON, privates }: ClassEdit): ts.Node => {
    const access = privates.length > 0 ? [factory.createObjectLiteralExpression(privates.map(accessors))] : [];
    // Where static blocks are lowered, a class with legacy decorators has no `this` in them.
    const isDecorated = ts.isClassDeclaration(node) && context.getCompilerOptions().experimentalDecorators;
    const self = (): ts.Expression =>
      !isDecorated
        ? factory.createThis()
        : node.name
          ? factory.createIdentifier(node.name.text)
          : factory.getGeneratedNameForNode(node);
    const statements = [
      callGenerated("bindClass", generated(handle), self(), ...access),
      ...(toJSON ? [callGenerated("addToJSON", generated(toJSON), self())] : []),
    ];
    const members = [factory.createClassStaticBlockDeclaration(factory.createBlock(statements, true)), ...node.members];
    return ts.isClassDeclaration(node)
      ? factory.updateClassDeclaration(
          node,
          node.modifiers,
          node.name,
          node.typeParameters,
          node.heritageClauses,
          members,
        )
      : factory.updateClassExpression(
          node,
          node.modifiers,
          node.name,
          node.typeParameters,
          node.heritageClauses,
          members,
        );
  };

  const visit = (node: ts.Node): ts.Node => {
    const visited = ts.visitEachChild(node, visit, context);
    const call = edits.calls.get(ts.getOriginalNode(node));
    if (call && ts.isCallExpression(visited)) return rewriteCall(visited, call.name, call.type);
    const edit = edits.classes.get(ts.getOriginalNode(node));
    return edit && ts.isClassLike(visited) ? rewriteClass(visited, edit) : visited;
  };

  // An `import *` that became CommonJS would need a helper, and with `importHelpers`, tslib.
  const load = format === "esm" ? importOf : requireOf;

  const codecImports: ts.Statement[] = [];
  const bindCodec = ({ handle, from, members }: CodecEdit, index: number): ts.Statement => {
    const name = typeof from === "object" ? from.text : `${GENERATED}_codec${index + 1}`;
    const root = factory.createIdentifier(name);
    // The link to the declaration is what turns an exported name into `exports.name` in CommonJS.
    if (typeof from === "object") ts.setOriginalNode(root, from);
    else if (from === undefined) codecImports.push(load(specifiers.file(original, original), name));
    // The user's specifier stays in an import, where other plugins resolve path aliases.
    else codecImports.push(importOf(from, name));
    const codec = members.reduce<ts.Expression>(
      (owner, member) => factory.createElementAccessExpression(owner, factory.createStringLiteral(member)),
      root,
    );
    return callGenerated("bindCodec", generated(handle), arrow([], codec));
  };

  const { statements } = ts.visitEachChild(file, visit, context);
  const bindings = edits.codecs.map(bindCodec);
  const isDirective = (one: ts.Statement): boolean =>
    ts.isExpressionStatement(one) && ts.isStringLiteral(one.expression);
  const start = Math.max(
    statements.findIndex((one) => !isDirective(one)),
    0,
  );
  // Added imports of the user's files follow the user's own, and the `jest.mock` calls that were hoisted among those.
  const firstEdited = statements.findIndex((one, index) => one !== file.statements[index]);
  const end = Math.max(
    start,
    statements.slice(0, firstEdited < 0 ? undefined : firstEdited).findLastIndex(ts.isImportDeclaration) + 1,
  );
  const rewritten = [
    ...statements.slice(0, start),
    ...(usesGenerated(edits) ? [load(specifiers.generated(original, format), GENERATED)] : []),
    ...statements.slice(start, end),
    ...codecImports,
    ...edits.loads.map((target) => load(specifiers.file(original, target))),
    ...bindings,
    ...statements.slice(end),
  ];
  return factory.updateSourceFile(file, ts.setTextRange(factory.createNodeArray(rewritten), file.statements));
}

function importOf(specifier: string, name?: string): ts.Statement {
  const { factory } = ts;
  const namespace = name === undefined ? undefined : factory.createNamespaceImport(factory.createIdentifier(name));
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- the newer form needs TypeScript 5.9
  const clause = namespace && factory.createImportClause(false, undefined, namespace);
  return factory.createImportDeclaration(undefined, clause, factory.createStringLiteral(specifier));
}

function requireOf(specifier: string, name?: string): ts.Statement {
  const { factory } = ts;
  const literal = factory.createStringLiteral(specifier);
  const required = factory.createCallExpression(factory.createIdentifier("require"), undefined, [literal]);
  return name === undefined
    ? factory.createExpressionStatement(required)
    : factory.createVariableStatement(undefined, [
        factory.createVariableDeclaration(name, undefined, undefined, required),
      ]);
}

export function usesGenerated({ calls, classes, codecs }: FileEdits): boolean {
  return classes.size + codecs.length > 0 || [...calls.values()].some(({ type }) => type !== undefined);
}
