import { readFileSync } from "node:fs";
import path from "node:path";
import { root } from "./project.js";

export const readPage = (page) => readFileSync(path.join(root, page), "utf8");

/** The code blocks of Markdown text, in order. */
export const blocksIn = (text) =>
  [...text.matchAll(/^ *```(\w+)\n([^]*?)^ *```/gm)].map(([, language, code]) => ({ language, code }));

/** The text of the page's blocks in that language. */
export const codeOf = (page, wanted) =>
  blocksIn(readPage(page)).flatMap(({ language, code }) => (language === wanted ? code : []));

/** A block that shows a file names it in its first line, as in `// src/main.ts`. */
export const fileNameOf = (code) => /^ ?\/\/ (\S+)\n/.exec(code)[1];

/** The commands of a `console` block, each with the output that is shown below it. */
export const sessionOf = (code) =>
  [...code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, output]) => ({ command, output }));

/** Matches the whole of an output as a page shows it: long lines may be wrapped, and `…` stands for any text. */
export function patternOf(shown) {
  const literal = shown.trim().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`^\\s*${literal.replace(/\s+/g, "\\s+").replaceAll("…", "[^]*")}\\s*$`);
}
