import { decode } from "@jridgewell/sourcemap-codec";
import ts from "typescript";
import type { Output } from "./snapshot.js";

interface Place {
  readonly line: number;
  readonly column: number;
}

interface Token {
  /** The space and comments before it. */
  readonly gap: string;
  readonly text: string;
  /** Where it stood in the source, if that is known and a line can start with it. */
  readonly place: Place | undefined;
}

/** A line break is safe after these tokens. After others, such as `return`, it could end the statement. */
const CONTINUED_AFTER = new Set([
  ts.SyntaxKind.OpenParenToken,
  ts.SyntaxKind.OpenBracketToken,
  ts.SyntaxKind.OpenBraceToken,
  ts.SyntaxKind.CommaToken,
  ts.SyntaxKind.EqualsToken,
  ts.SyntaxKind.EqualsGreaterThanToken,
]);

/** Moves code to the lines that it came from, for Bun, which reads no source map from a plugin. */
export function onSameLines(output: Output, fileName: string): Output {
  const tokens = tokensOf(output, fileName);
  const movable = inOrder(tokens);
  const shebang = /^#!.*\n/.exec(output.code)?.[0] ?? "";
  let code = shebang;
  let line = shebang ? 1 : 0;
  for (const token of tokens) {
    const { gap, text, place } = token;
    code += gap.replace(/\/\*[^]*?\*\/|(\/\/|#!).*|\s+/g, (part) => (part.startsWith("/*") ? oneLine(part) : " "));
    if (place && place.line > line && movable.has(token)) {
      code += "\n".repeat(place.line - line) + " ".repeat(place.column);
      line = place.line;
    }
    code += text;
    line += text.split("\n").length - 1;
  }
  return { ...output, code: `${code}\n`, map: { ...output.map, mappings: "" } };
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, " ");
}

function tokensOf({ code, map }: Output, fileName: string): Token[] {
  const file = ts.createSourceFile(fileName, code, ts.ScriptTarget.Latest, true, ts.ScriptKind.JSX);
  const mappings = decode(map.mappings);
  const tokens: Token[] = [];
  let previous = ts.SyntaxKind.Unknown;
  const visit = (node: ts.Node): void => {
    if (!ts.isToken(node)) {
      for (const child of node.getChildren()) if (!ts.isJSDoc(child)) visit(child);
      return;
    }
    const isText = ts.isJsxText(node);
    const start = isText ? node.pos : node.getStart();
    const gap = code.slice(node.pos, start);
    const canStartLine = !isText && (gap.includes("\n") || CONTINUED_AFTER.has(previous));
    previous = node.kind;
    const at = file.getLineAndCharacterOfPosition(start);
    const [, , line, column = 0] = mappings[at.line]?.find(([first]) => first === at.character) ?? [];
    const place = canStartLine && line !== undefined ? { line, column } : undefined;
    tokens.push({ gap, text: code.slice(start, node.end), place });
  };
  visit(file);
  return tokens;
}

/** The longest run of tokens that are still in source order. The compiler moves decorators and field initializers. */
function inOrder(tokens: readonly Token[]): Set<Token> {
  interface Run {
    readonly last: Token;
    readonly line: number;
    readonly before: Run | undefined;
  }
  /** For each length, the run that ends on the earliest line. */
  const runs: Run[] = [];
  for (const last of tokens) {
    if (!last.place) continue;
    const { line } = last.place;
    const length = runs.findLastIndex((run) => run.line <= line) + 1;
    runs[length] = { last, line, before: runs[length - 1] };
  }
  const kept = new Set<Token>();
  for (let run = runs.at(-1); run; run = run.before) kept.add(run.last);
  return kept;
}
