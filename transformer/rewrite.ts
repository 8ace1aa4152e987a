import ts from "typescript";
import { type CallName, CALLS } from "../src/analysis/calls/table.js";
import type { CodecEdit, FileEdits } from "./emit/index.js";
import { inPlaceOf } from "./internals.js";
import { rewriteClass } from "./rewrite-class.js";
import { guardNode } from "./rewrite-guard.js";
import { formatOf, type Specifiers } from "./specifiers.js";
import { arrow, callGenerated, GENERATED, generated, importOf, requireOf } from "./syntax.js";

const { factory } = ts;

export function usesGenerated({ calls, guards, classes, codecs, models, libraries }: FileEdits): boolean {
  return (
    guards.size + classes.size + codecs.length + models.size + libraries.length > 0 ||
    [...calls.values()].some(({ type }) => type !== undefined)
  );
}

/**
 * Applies a file's edits: passes a descriptor to each call, wraps sinks in guards, and registers classes, codecs and
 * models.
 */
export function rewriteFile(
  context: ts.TransformationContext,
  file: ts.SourceFile,
  edits: FileEdits,
  specifiers: Specifiers,
): ts.SourceFile {
  const options = context.getCompilerOptions();
  const original = ts.getOriginalNode(file, ts.isSourceFile);
  const format = formatOf(original, options);
  // An `import *` that became CommonJS would need a helper, and with `importHelpers`, tslib.
  const load = format === "esm" ? importOf : requireOf;

  const visit = (node: ts.Node): ts.Node =>
    inPlaceOf(node, guardNode(node, inPlaceOf(node, rewriteNode(node)), edits.guards));
  const rewriteNode = (node: ts.Node): ts.Node => {
    if (ts.isShorthandPropertyAssignment(node) && edits.guards.has(ts.getOriginalNode(node.name)))
      return ts.setTextRange(factory.createPropertyAssignment(node.name.text, visit(node.name) as ts.Expression), node);
    const visited = ts.visitEachChild(node, visit, context);
    const call = edits.calls.get(ts.getOriginalNode(node));
    if (call && ts.isCallExpression(visited)) return rewriteCall(visited, call.name, call.type);
    const model = edits.models.get(ts.getOriginalNode(node));
    if (model)
      return factory.createCallExpression(generated("bindModel"), undefined, [
        generated(model),
        visited as ts.Expression,
      ]);
    const edit = edits.classes.get(ts.getOriginalNode(node));
    return edit && ts.isClassLike(visited) ? rewriteClass(visited, edit, options) : visited;
  };
  const { statements } = ts.visitEachChild(file, visit, context);

  const codecs = edits.codecs.flatMap((codec, index) => {
    const { from } = codec;
    // The link to the declaration is what turns an exported name into `exports.name` in CommonJS.
    if (typeof from === "object")
      return bindCodec(codec, ts.setOriginalNode(factory.createIdentifier(from.text), from));
    const name = `${GENERATED}_codec${index + 1}`;
    // The user's specifier stays in an import, where other plugins resolve path aliases.
    const loaded = from === undefined ? load(specifiers.file(original, original), name) : importOf(from, name);
    return [loaded, bindCodec(codec, factory.createIdentifier(name))];
  });

  const libraries = edits.libraries.flatMap(({ receiver, specifier }, index) => {
    const name = `${GENERATED}_library${index + 1}`;
    return [load(specifier, name), callGenerated(receiver, factory.createIdentifier(name))];
  });

  const start = statements.findIndex((one) => !ts.isExpressionStatement(one) || !ts.isStringLiteral(one.expression));
  const firstEdited = statements.findIndex((one, index) => one !== file.statements[index]);
  // Add our statements after the user's imports, so that their load order and hoisted `jest.mock` calls are unchanged.
  const lastImport = statements
    .slice(0, firstEdited < 0 ? undefined : firstEdited)
    .findLastIndex(ts.isImportDeclaration);
  const end = Math.max(start, lastImport + 1);
  const rewritten = [
    ...statements.slice(0, start),
    ...(usesGenerated(edits) ? [load(specifiers.generated(original, format), GENERATED)] : []),
    ...statements.slice(start, end),
    ...codecs,
    ...libraries,
    ...edits.loads.map((target) => load(specifiers.file(original, target))),
    ...statements.slice(end),
  ];
  return factory.updateSourceFile(file, ts.setTextRange(factory.createNodeArray(rewritten), file.statements));
}

function rewriteCall(call: ts.CallExpression, name: CallName, type: string | undefined): ts.Expression {
  const descriptor = type === undefined ? factory.createTrue() : generated(type);
  if (name === "JSON.stringify") {
    const callee = ts.setTextRange(generated("stringifyJson"), call.expression);
    return factory.updateCallExpression(call, callee, undefined, [descriptor, ...call.arguments]);
  }
  const args = Array.from({ length: CALLS[name].arity }, (_, at) => call.arguments[at] ?? factory.createVoidZero());
  return factory.updateCallExpression(call, call.expression, call.typeArguments, [...args, descriptor]);
}

function bindCodec({ handle, members }: CodecEdit, root: ts.Expression): ts.Statement {
  const codec = members.reduce(
    (owner, member) => factory.createElementAccessExpression(owner, factory.createStringLiteral(member)),
    root,
  );
  return callGenerated("bindCodec", generated(handle), arrow([], codec));
}
