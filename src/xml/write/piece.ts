/** Markup that is written again and again. Short ASCII is stored four characters at a time. */
export interface Piece {
  readonly text: string;
  readonly words: readonly number[] | undefined;
}

export function pieceOf(text: string): Piece {
  if (!/^[ -~]{0,512}$/.test(text)) return { text, words: undefined };
  const wordAt = (at: number): number =>
    [0, 1, 2, 3].reduce((word, byte) => word | (text.charCodeAt(at + byte) << (8 * byte)), 0);
  return { text, words: Array.from({ length: Math.ceil(text.length / 4) }, (_, index) => wordAt(4 * index)) };
}
