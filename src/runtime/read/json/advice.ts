/** Describes what is at a place in a text, for an error message. An invisible character is given as its code. */
export function describeAt(text: string, at: number): string {
  if (at >= text.length) return "the end of the input";
  const token = /^(?:[\w.+-]{1,24}|[^\p{C}\p{Z}])/u.exec(text.slice(at, at + 25))?.[0];
  if (token) return `\`${token}\``;
  return `the character U+${(text.codePointAt(at) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** The likely cause of a syntax error, where the text shows one. */
export function adviceAt(text: string, at: number, expected: string): string | undefined {
  const rest = text.slice(at, at + 16);
  if (rest === "") return /\S/.test(text) ? "The document is cut short." : "The input is empty.";
  if (/^\uFFFD\uFFFD|^\0/.test(rest) && at < 3) return "It looks like UTF-16 that was read as UTF-8. Pass the bytes.";
  if (rest.startsWith("ï»¿")) return "It looks like UTF-8 that was read as Latin-1. Pass the bytes.";
  if (expected.includes("string")) return "A string cannot hold a line break or another control character unescaped.";
  if (/^\/[/*]/.test(rest)) return "JSON has no comments.";
  if (/^['‘“”]/.test(rest)) return 'JSON quotes with ".';
  if (/^(NaN|Infinity|undefined)/.test(rest)) return "JSON has no such value.";
  if (rest.startsWith("```")) return "Remove the Markdown fence around it.";
  if (rest.startsWith("<")) return "It looks like HTML or XML.";
  if (/^[\]}]/.test(rest) && text.slice(0, at).trimEnd().endsWith(",")) return "Remove the comma before it.";
  return expected.includes("end of the input") && /^[[{]/.test(rest) ? "Read one document at a time." : undefined;
}
