import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { compileErrors } from "../../diagnostics/compile.js";
import type { Message, Place, Problem } from "../../model/problem.js";
import { remember } from "../../shared/memo.js";
import { optionsAt } from "../annotations/manifest-facts.js";
import { manifestOf } from "../annotations/manifest.js";
import { isTypeDeclaration, type TypeDeclaration } from "../compiler/declarations.js";
import { forEachDescendant, placeOf } from "../compiler/symbols.js";
import { isOption, mentionsTag, tagsInComment, type TagText } from "./comments.js";
import { GRAMMAR, type TagName } from "./grammar.js";
import { checkOptions, type Options } from "./options.js";

/** The tags of one file. They depend on its text alone. */
export interface FileTags {
  readonly types: ReadonlyMap<TypeDeclaration, Options>;
  readonly fields: ReadonlyMap<ts.Node, Options>;
  readonly problems: readonly Problem[];
}

const NO_TAGS: FileTags = { types: new Map(), fields: new Map(), problems: [] };
const byFile = new WeakMap<ts.SourceFile, FileTags>();

export function tagsOf(file: ts.SourceFile): FileTags {
  return remember(byFile, file, () => {
    const hasTags = file.isDeclarationFile ? file.text.includes("@serializ") : mentionsTag(file.text);
    return withCarriedTags(file, hasTags ? readTags(file) : NO_TAGS);
  });
}

/** Adds the tags that a library's manifest carries, since its `.d.ts` may have lost the comments. */
function withCarriedTags(file: ts.SourceFile, tags: FileTags): FileTags {
  const manifest = manifestOf(file);
  if (!manifest) return tags;
  const types = new Map(tags.types);
  const fields = new Map(tags.fields);
  for (const [node, { options }] of manifest.byNode) {
    if (!options) continue;
    if (ts.isStatement(node)) types.set(node as TypeDeclaration, optionsAt(placeOf(node), options));
    else fields.set(node, optionsAt(placeOf(node), options));
  }
  return { ...tags, types, fields };
}

function readTags(file: ts.SourceFile): FileTags {
  const types = new Map<TypeDeclaration, Options>();
  const fields = new Map<ts.Node, Options>();
  const problems: Problem[] = [];
  const placeAt = ({ start, length }: { start: number; length: number }): Place => ({
    file: file.fileName,
    start,
    length,
  });
  const reportAt = ({ start, written }: TagText, message: Message): void => {
    problems.push({ ...message, place: placeAt({ start, length: written.length + 1 }) });
  };

  const unclaimed = new Set<TagText>();
  tsutils.forEachComment(file, (text, { pos, end }) => {
    const comment = text.slice(pos, end);
    for (const tag of tagsInComment(comment, pos)) {
      if (comment.startsWith("/**")) {
        if (tag.written === tag.tag) unclaimed.add(tag);
        else reportAt(tag, compileErrors.unknownTag(tag.written, tag.tag));
      } else if (
        comment.slice(2).trimStart().startsWith(`@${tag.tag}`) &&
        tag.words.every((word) => isOption(tag.tag, word))
      ) {
        reportAt(tag, compileErrors.tagOutsideJsDoc(tag.tag));
      }
    }
  });

  const claim = (node: ts.Node, name: TagName): Options | undefined => {
    const tags = [...unclaimed].filter(({ tag, start }) => tag === name && documents(file, start, node));
    for (const tag of tags) {
      unclaimed.delete(tag);
      if (name === "serialize" && tag.words.length === 0) {
        reportAt(tag, compileErrors.emptyTag([...GRAMMAR.serialize.options.keys()]));
      }
    }
    if (tags.length === 0) return undefined;
    return checkOptions(
      name,
      tags.flatMap(({ words }) => words),
      placeAt,
      (problem) => problems.push(problem),
    );
  };

  forEachDescendant(file, (node) => {
    if (isTypeDeclaration(node)) {
      const options = claim(node, "serializable") ?? claim(statementNaming(node), "serializable");
      if (options) types.set(node, options);
    } else if (isField(node)) {
      const options = claim(node, "serialize");
      if (options) fields.set(node, options);
    }
  });
  for (const tag of unclaimed) reportAt(tag, compileErrors.misplacedTag(tag.tag));
  return { types, fields, problems };
}

/** For `const Point = class {}`, the whole statement. */
function statementNaming(node: TypeDeclaration): ts.Node {
  return ts.isVariableDeclaration(node.parent) ? node.parent.parent.parent : node;
}

function isField(node: ts.Node): boolean {
  if (ts.isPropertyDeclaration(node) || ts.isAccessor(node)) {
    return !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static);
  }
  return (
    ts.isPropertySignature(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isShorthandPropertyAssignment(node) ||
    (ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent))
  );
}

/** Whether a comment at `position` stands before the node, or among its decorators and modifiers. */
function documents(file: ts.SourceFile, position: number, node: ts.Node): boolean {
  if (position < node.pos || position >= node.end) return false;
  const start = node.getStart(file);
  if (position < start) {
    // A comment at the end of a line is about that line. Giving it to the next field would hide the wrong one.
    const startsLine = node.pos === 0 || file.text.slice(node.pos, position).includes("\n");
    return startsLine || !file.text.slice(position, start).includes("\n") || /[{(]/.test(file.text[node.pos - 1] ?? "");
  }
  const modifiers = ts.canHaveModifiers(node) ? (node.modifiers ?? []) : [];
  return modifiers.some(({ end }) =>
    [
      ...(ts.getTrailingCommentRanges(file.text, end) ?? []),
      ...(ts.getLeadingCommentRanges(file.text, end) ?? []),
    ].some((comment) => position >= comment.pos && position < comment.end),
  );
}
