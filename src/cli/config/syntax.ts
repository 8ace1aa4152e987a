export interface Span {
  readonly start: number;
  readonly end: number;
}

/** What JSON and JavaScript configs have in common. A list is an array, or the arguments of a call. */
export type Syntax =
  Container | (Span & { readonly kind: "literal"; readonly value: unknown }) | (Span & { readonly kind: "computed" });

/** Its span runs from bracket to bracket. */
export interface Container extends Span {
  readonly kind: "object" | "list";
  readonly items: readonly Item[];
}

export interface Item extends Span {
  /** Undefined in a list, and for a spread or a computed key. */
  readonly key: string | undefined;
  readonly value: Syntax;
}

/** A config that cannot be changed with certainty. The message says why, as a clause. */
export class CannotEdit extends Error {}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}
