import { nearest } from "../../diagnostics/nearest.js";
import { remember } from "../../shared/memo.js";
import { GRAMMAR, type TagName } from "./grammar.js";
import { splitWords, type Word } from "./split-options.js";

/** One of our tags in a comment, or what looks like an attempt at one. */
export interface TagText {
  readonly tag: TagName;
  /** As it is spelt there. */
  readonly written: string;
  readonly start: number;
  readonly words: readonly Word[];
}

const TAGS: readonly TagName[] = ["serializable", "serialize"];
const LIKE_A_TAG = /@([a-z]{7,14})(?![\w/(-])/gi;
const meanings = new Map<string, TagName | undefined>();

function intendedTag(written: string): TagName | undefined {
  return remember(meanings, written, () => nearest(written, TAGS, 2) as TagName | undefined);
}

/** A quick test on the text, so that most files need no scan of their comments. */
export function mentionsTag(text: string): boolean {
  for (const [, written = ""] of text.matchAll(LIKE_A_TAG)) if (intendedTag(written)) return true;
  return false;
}

/**
 * Reads tags from the text of a comment that starts at `offset`. The compiler's parsed JSDoc is no use here:
 * `tsc` skips it in TypeScript files.
 */
export function tagsInComment(comment: string, offset: number): TagText[] {
  const body = blankDecoration(comment);
  const tags: TagText[] = [];
  for (const match of body.matchAll(LIKE_A_TAG)) {
    const [whole, written = ""] = match;
    const tag = intendedTag(written);
    if (!tag || /\S/.test(body[match.index - 1] ?? "")) continue;
    const end = match.index + whole.length;
    const words = wordsAfter(tag, body.slice(end), offset + end);
    // A near miss such as `@serializer` may be another tool's tag. It counts as a typo only if our options follow it.
    if (written === tag || words.every((word) => isOption(tag, word) || word.value !== undefined)) {
      tags.push({ tag, written, start: offset + match.index, words });
    }
  }
  return tags;
}

export function isOption(tag: TagName, word: Word): boolean {
  return GRAMMAR[tag].options.has(word.name);
}

/** Replaces delimiters, margin stars and code samples with spaces, which keeps every offset. */
function blankDecoration(comment: string): string {
  const blank = (text: string): string => text.replace(/[^\n]/g, " ");
  return comment
    .replace(/^\/[/*]\**|\*+\/$/g, blank)
    .replace(/^[ \t]*\*+/gm, blank)
    .replace(/```[^]*?```|(?<!=\S*)`[^`\n]*`/g, blank);
}

/** Options end with the line, unless the next lines hold nothing but options. */
function wordsAfter(tag: TagName, text: string, offset: number): Word[] {
  const words: Word[] = [];
  let lineStart = offset;
  for (const line of text.split("\n")) {
    const onLine = splitWords(line, lineStart);
    const nextTag = onLine.findIndex(({ name }) => name.startsWith("@"));
    const ours = nextTag < 0 ? onLine : onLine.slice(0, nextTag);
    if (lineStart > offset && !ours.every((word) => isOption(tag, word) || word.value !== undefined)) break;
    words.push(...ours);
    if (nextTag >= 0) break;
    lineStart += line.length + 1;
  }
  return words;
}
