import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { isWritable } from "../../src/analysis/checks/writable.js";
import { isTypeDeclaration, type TypeDeclaration } from "../../src/analysis/compiler/declarations.js";
import { isOwnSource, symbolOf } from "../../src/analysis/compiler/symbols.js";
import { sourcesOf } from "../../src/analysis/describe/views.js";
import type { TypeId } from "../../src/model/types.js";
import { isPlain } from "../../src/origins/origin.js";
import { isGuardable } from "../../src/sinks/guard.js";
import type { Part } from "../../src/sinks/parts.js";
import type { Sent } from "../../src/sinks/sent.js";
import type { ActiveRule, Finding } from "../findings.js";
import { spreadsOf } from "../inspect/spreads.js";
import type { TypedFile } from "../typed-file.js";
import { lineBreakOf, type Suggestion } from "./edits.js";
import { hasUndeclaredData } from "./to-plain.js";

export interface TagTarget {
  readonly id: TypeId;
  readonly name: string;
  readonly declaration: TypeDeclaration;
  /** The tag would have the whole value guarded, and not only give its type a `toJSON`. */
  readonly isGuarded: boolean;
}

/** The outermost type on the way to the fault whose tag would make generated code run at this sink. */
export function tagTarget({ sent, part, lens, root, fault, value, isUndeclared }: Finding): TagTarget | undefined {
  const { analysis } = lens;
  const { callsToJSON, standsIn } = lens.serializer;
  // React and `jwt.sign` refuse an instance, whatever its `toJSON` gives.
  if ((!callsToJSON && !standsIn) || fault.messageId === "notPlain") return undefined;
  // A guard takes a tag on any kind of type, as long as it gets to know the type.
  const isGuarded =
    isGuardable(analysis, sent) &&
    standsIn !== "instances" &&
    !sent.spreads &&
    !isPieceOfWrapped(sent, part) &&
    !isUndeclared();
  // `JSON.stringify` is replaced for interfaces too, when it is called by that name on the type or a list of it.
  const isAsserted = ts.findAncestor(part.node.parent, (node) =>
    node === sent.stringify ? "quit" : ts.isAssertionExpression(node),
  );
  let isReplaced =
    sent.stringify?.expression.getText() === "JSON.stringify" && !value.replaced && !isAsserted && !isUndeclared();
  for (const id of [root, ...fault.path.map(({ to }) => to)]) {
    const model = analysis.get(id);
    if (model.kind === "converted" && !isGuarded) return undefined;
    if (model.kind !== "object" && model.kind !== "converted") continue;
    const type = isGuarded ? declaredTypeBehind(analysis, id) : analysis.typeOf(id);
    const declaration = type && (type.aliasSymbol ?? symbolOf(type))?.declarations?.find(isTypeDeclaration);
    const wouldRun =
      declaration && (isGuarded || isReplaced || (ts.isClassDeclaration(declaration) && !isPlain(value.origin)));
    if (
      wouldRun &&
      !analysis.annotations.of(type) &&
      !model.annotation &&
      isEditable(analysis.program, declaration.getSourceFile())
    )
      return isWritable(analysis, id) &&
        isWritable(analysis, analysis.idOf(type)) &&
        (analysis.config.guard || !hasUndeclaredData(analysis, id))
        ? { id, name: declaration.name?.text ?? model.name, declaration, isGuarded }
        : undefined;
    isReplaced = false;
  }
  return undefined;
}

/**
 * Whether a wrapper sends only a member of its argument, as `options.data`. Its guard gets that type only if the call
 * spells the member out in a literal.
 */
function isPieceOfWrapped({ site }: Sent, { path }: Part): boolean {
  return site?.kind === "wrapper" && path.length > 0;
}

/** The type itself, or else the one that it is a copy or a view of. */
function declaredTypeBehind(analysis: Analysis, id: TypeId): ts.Type | undefined {
  const own = analysis.typeOf(id);
  const isDeclared = (type: ts.Type): boolean =>
    (type.aliasSymbol ?? symbolOf(type))?.declarations?.some(
      (one) => isTypeDeclaration(one) && isOwnSource(analysis.program, one.getSourceFile()),
    ) ?? false;
  const types = own
    ? [own]
    : spreadsOf(analysis)
        .of(id)
        .map(({ type }) => type);
  return types.flatMap((type) => [...sourcesOf(analysis.checker, type)]).find(isDeclared);
}

export function isEditable(program: ts.Program, file: ts.SourceFile): boolean {
  return isOwnSource(program, file) && !/@generated|do not edit/i.test(file.text.slice(0, file.getStart()));
}

/** Only for a type in the file that is being linted, since ESLint can edit no other. */
export function addTag(
  { file }: TypedFile,
  { check, options }: ActiveRule,
  findings: readonly Finding[],
  { id, name, declaration, isGuarded }: TagTarget,
): Suggestion[] {
  if (declaration.getSourceFile() !== file) return [];
  if (findings.some(({ lens, root, value }) => check(lens.withTagOn(id, isGuarded), root, options, value))) return [];

  const start = declaration.getStart();
  const lineStart = file.text.lastIndexOf("\n", start - 1) + 1;
  const indent = /^[ \t]*/.exec(file.text.slice(lineStart, start))?.[0] ?? "";
  const newLine = lineBreakOf(file) + indent;
  const comment = ts.getLeadingCommentRanges(file.text, declaration.pos)?.at(-1);
  const doc = comment && file.text.startsWith("/**", comment.pos) ? comment : undefined;
  const fix: Suggestion["fix"] = (fixer) => {
    if (!doc)
      return fixer.insertTextBeforeRange(
        [start, start],
        `/** @serializable */${lineStart + indent.length === start ? newLine : " "}`,
      );
    // A second comment would hide the first from editors.
    const body = file.text.slice(doc.pos + 3, doc.end - 2).trimEnd();
    const lines = body.includes("\n") ? body : `${newLine} *${body}`;
    return fixer.replaceTextRange([doc.pos, doc.end], `/**${lines}${newLine} * @serializable${newLine} */`);
  };
  return [{ messageId: "addTag", data: { type: name }, fix }];
}
