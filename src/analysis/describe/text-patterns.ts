import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { symbolOf } from "../compiler/symbols.js";

/** A placeholder that takes text of any length. */
interface Gap {
  /** What its characters cannot be, as the inside of a character class. */
  readonly never: string;
  /** The same, for the first character alone. */
  readonly neverFirst?: string;
}

type Piece = string | Gap;

const ANY_TEXT: Gap = { never: "" };

/** `CWU` are the characters that change when uppercased, and `CWL` those that change when lowercased. */
const CASES: Readonly<Record<string, Gap | undefined>> = {
  Uppercase: { never: String.raw`\p{CWU}` },
  Lowercase: { never: String.raw`\p{CWL}` },
  Capitalize: { never: "", neverFirst: String.raw`\p{CWU}` },
  Uncapitalize: { never: "", neverFirst: String.raw`\p{CWL}` },
};

export function escapeText(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/**
 * A regular expression, for the `u` flag, of the strings that a template literal type or a type such as
 * `Uppercase<string>` holds. Undefined for any other type.
 */
export function textPatternOf(type: ts.Type): string | undefined {
  const patterns = tsutils
    .intersectionConstituents(type)
    .filter(({ flags }) => flags & (ts.TypeFlags.TemplateLiteral | ts.TypeFlags.StringMapping))
    .map((part) => joinPieces(piecesOf(part, false)));
  const last = patterns.pop();
  return last && patterns.map((pattern) => `(?=${pattern}$)`).join("") + last;
}

/** `isCrowded` means that no text marks where the placeholder starts, as for the second in `${string}${number}`. */
function piecesOf(type: ts.Type, isCrowded: boolean): Piece[] {
  const part = tsutils.intersectionConstituents(type).find(({ flags }) => !(flags & ts.TypeFlags.Object)) ?? type;
  if (tsutils.isTemplateLiteralType(part)) {
    const [start = "", ...texts] = part.texts;
    return [
      escapeText(start),
      ...part.types.flatMap((hole, at) => [
        ...piecesOf(hole, (at > 0 || isCrowded) && /^[\d\s]*$/.test(part.texts[at] ?? "")),
        escapeText(texts[at] ?? ""),
      ]),
    ];
  }
  if (part.flags & ts.TypeFlags.StringMapping) {
    const { type: inner } = part as ts.StringMappingType;
    // The compiler has applied the mapping to a template's texts already.
    if (tsutils.isTemplateLiteralType(inner)) return piecesOf(inner, isCrowded);
    return [CASES[symbolOf(part)?.name ?? ""] ?? ANY_TEXT];
  }
  // A number that can start anywhere gets a length limit, or a long run of digits would take quadratic time.
  const [some, space] = isCrowded ? ["{1,32}", ""] : ["+", " *"];
  const otherBases = String.raw`0[xX][\da-fA-F]${some}|0[oO][0-7]${some}|0[bB][01]${some}`;
  const digits = String.raw`\d${some}`;
  if (part.flags & ts.TypeFlags.BigIntLike) return [`-?(?:${digits}|${otherBases})`];
  if (!(part.flags & ts.TypeFlags.NumberLike)) return [ANY_TEXT];
  const decimal = String.raw`[+-]?(?:${digits}(?:\.(?:${digits})?)?|\.${digits})(?:[eE][+-]?${digits})?`;
  return [`${space}(?:${decimal}|${otherBases})${space}`];
}

/**
 * Joins the pieces into a pattern that does not backtrack: each gap but the last ends at the first match of what
 * follows it.
 */
function joinPieces(pieces: readonly Piece[]): string {
  let pattern = "";
  let following = "";
  let isLast = true;
  for (const piece of pieces.toReversed()) {
    if (typeof piece === "string") following = piece + following;
    else {
      const first = piece.neverFirst ? `(?![${piece.neverFirst}])` : "";
      pattern = first + gapBefore(piece, isLast ? undefined : following) + following + pattern;
      [following, isLast] = ["", false];
    }
  }
  return following + pattern;
}

function gapBefore({ never }: Gap, following: string | undefined): string {
  const character = never ? `[^${never}]` : String.raw`[\s\S]`;
  if (following === undefined) return `${character}*`;
  // In `${string}${string}`, the compiler gives the first placeholder just one character. So do we.
  if (following === "") return `(?:${character}|$)`;
  return /^\\?[^\\]$/.test(following) ? `[^${following}${never}]*` : `(?:(?!${following})${character})*`;
}
