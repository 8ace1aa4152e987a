/** One option of a tag: `ignore`, `name=id` or `name="full name"`. */
export interface Word {
  readonly name: string;
  readonly value: string | undefined;
  /** Offset and length in the text that was split. */
  readonly start: number;
  readonly length: number;
}

const WORD =
  /([^\s=]+|(?==))(?:=(?:"((?:[^"\\]|\\.)*)"(?!\S)|'([^']*)'(?!\S)|(\{@link\s+[^\s}]+\s*\}|(?:,\s+(?=\S)|\S)*)))?/g;

/** Splits the text after a tag into options. A lone dash starts a remark. */
export function splitWords(text: string, offset = 0): Word[] {
  const words: Word[] = [];
  for (const match of text.matchAll(WORD)) {
    const [whole, name = "", doubleQuoted, singleQuoted, bare] = match;
    if (/^(--?|–|—)$/.test(whole)) break;
    const value = doubleQuoted?.replace(/\\(["\\])/g, "$1") ?? singleQuoted ?? (bare === "" ? undefined : bare);
    words.push({ name, value, start: offset + match.index, length: whole.length });
  }
  return words;
}
