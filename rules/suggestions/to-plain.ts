import type { TSESLint } from "@typescript-eslint/utils";
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { isWritable } from "../../src/analysis/checks/writable.js";
import { ancestorFrom, symbolOf } from "../../src/analysis/compiler/symbols.js";
import { libraryOf } from "../../src/analysis/libraries/index.js";
import { isLibraryValue, objectsIn } from "../../src/model/relations.js";
import type { TypeId } from "../../src/model/types.js";
import type { Part } from "../../src/sinks/parts.js";
import type { Finding } from "../findings.js";
import { typeAtFault } from "../inspect/fault.js";
import { spreadsOf } from "../inspect/spreads.js";
import type { TypedFile } from "../typed-file.js";
import { canAwait, lineBreakOf, operand, outermostParts, replace, type Suggestion, takesAnyType } from "./edits.js";

type Rewrite = (text: string, toPlain: string) => string;

/** Whether `toPlain` at the sink would mend the fault, and send all else that is sent today. */
export function canWrap({ lens, root, fault, value, isUndeclared }: Finding): boolean {
  const { analysis, serializer } = lens;
  // `toPlain` would keep an untagged `password`, and ignore `@Expose` and `@SerializeOptions`.
  if (fault.messageId === "credential" || serializer.excludes === "applied" || value.copiedBy) return false;
  return isWritable(analysis, root) && !isUndeclared() && !hasUndeclaredData(analysis, root);
}

/** Whether an entity in the type has data that only its ORM knows of, such as timestamps. */
export function hasUndeclaredData(analysis: Analysis, id: TypeId): boolean {
  const models = objectsIn(analysis, id).flatMap((model) => [
    model,
    ...model.fields.flatMap(({ type }) => objectsIn(analysis, type)),
  ]);
  return [
    ...models,
    ...spreadsOf(analysis)
      .of(id)
      .map(({ source }) => source),
  ].some((model) => libraryOf(model.orm)?.hasUndeclaredData?.(analysis.program, model));
}

export function wrapInToPlain(typed: TypedFile, findings: readonly Finding[]): Suggestion[] {
  const edits = outermostParts(findings).map((part) => ({ part, rewrite: rewriteOf(typed.analysis.checker, part) }));
  if (edits.some(({ rewrite }) => !rewrite) || findings.some(isBeyondRepair) || findings.some(isInferredExport))
    return [];
  const fix: Suggestion["fix"] = (fixer) => {
    const { name, imports } = importToPlain(typed, fixer, edits[0]?.part.node ?? typed.file);
    return [
      ...imports,
      ...edits.map(({ part, rewrite }) => replace(typed, fixer, part.node, (text) => rewrite?.(text, name) ?? text)),
    ];
  };
  return [{ messageId: "wrapInToPlain", fix }];
}

/**
 * With `declaration` on, the compiler must write out an inferred return type, and fails on `toPlain`'s result for a
 * library's types.
 */
function isInferredExport({ lens: { analysis }, part, root }: Finding): boolean {
  const { declaration, composite } = analysis.program.getCompilerOptions();
  const owner = ts.findAncestor(part.node, (node) =>
    ts.isCallExpression(node.parent) ? "quit" : ts.isFunctionLike(node.parent),
  )?.parent;
  const isInferred =
    ts.findAncestor(part.node, ts.isReturnStatement) && owner && ts.isFunctionLike(owner) && !owner.type;
  return (declaration ?? composite ?? false) && !!isInferred && objectsIn(analysis, root).some(isLibraryValue);
}

/** A spread that was made earlier holds the ORM's internals, and no longer the entity's data. */
function isBeyondRepair({ lens: { analysis }, part, root, fault }: Finding): boolean {
  const id = typeAtFault(root, fault);
  const isEarlier = !(part.replaced && id === root) && spreadsOf(analysis).of(id).length > 0;
  return fault.messageId === "internals" && isEarlier;
}

function rewriteOf(checker: ts.TypeChecker, { node, type, path, waits }: Part): Rewrite | undefined {
  const own = checker.getTypeAtLocation(node);
  if (path.length > 0 || (type && !checker.isArrayLikeType(own)) || !takesAnyType(checker, node)) return undefined;
  const awaited = (waits && checker.getAwaitedType(own)) ?? own;
  if (tsutils.unionConstituents(awaited).some((one) => ancestorFrom(checker, one, /^rxjs$/, ["Observable"])))
    return undefined;
  if (awaited === own) return (text, toPlain) => `${toPlain}(${text})`;
  if (canAwait(node)) return (text, toPlain) => `${toPlain}(await ${operand(node, text)})`;
  return symbolOf(own)?.name === "Promise"
    ? (text, toPlain) => `${operand(node, text)}.then((value) => ${toPlain}(value))`
    : undefined;
}

function importToPlain(
  { analysis: { checker }, file, estreeOf }: TypedFile,
  fixer: TSESLint.RuleFixer,
  use: ts.Node,
): { name: string; imports: TSESLint.RuleFix[] } {
  const declarations = file.statements.filter(ts.isImportDeclaration);
  const ours = declarations
    .filter(({ moduleSpecifier }) => ts.isStringLiteral(moduleSpecifier) && moduleSpecifier.text === "cyclesafe")
    .flatMap(({ importClause }) => importClause?.namedBindings ?? [])
    .flatMap((bindings) => (ts.isNamedImports(bindings) ? [...bindings.elements] : []))
    .filter((specifier) => !ts.isTypeOnlyImportDeclaration(specifier));
  const inScope = (name: string): ts.Symbol | undefined =>
    checker.resolveName(name, use, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  const existing = ours.find(
    (one) => (one.propertyName ?? one.name).text === "toPlain" && inScope(one.name.text)?.declarations?.includes(one),
  );
  if (existing) return { name: existing.name.text, imports: [] };

  let name = "toPlain";
  for (let count = 2; inScope(name); count++) name = `toPlain${String(count)}`;
  const specifier = name === "toPlain" ? name : `toPlain as ${name}`;
  const sibling = ours.at(-1);
  if (sibling) return { name, imports: [fixer.insertTextAfter(estreeOf(sibling), `, ${specifier}`)] };

  const last = declarations.at(-1);
  const quote = last?.moduleSpecifier.getText()[0] ?? '"';
  const line = `import { ${specifier} } from ${quote}cyclesafe${quote};`;
  const newLine = lineBreakOf(file);
  if (last) return { name, imports: [fixer.insertTextAfter(estreeOf(last), newLine + line)] };
  const start = startOfCode(file);
  return { name, imports: [fixer.insertTextBeforeRange([start, start], line + newLine)] };
}

/** After directives such as "use server", and before the doc comment of the first declaration. */
function startOfCode(file: ts.SourceFile): number {
  const first = file.statements.find((one) => !(ts.isExpressionStatement(one) && ts.isStringLiteral(one.expression)));
  if (!first) return file.end;
  const comments = ts.getLeadingCommentRanges(file.text, first.pos) ?? [];
  return comments.find(({ pos }) => file.text.startsWith("/**", pos))?.pos ?? first.getStart();
}
