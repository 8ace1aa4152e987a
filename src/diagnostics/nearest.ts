/** The candidate that `word` is most likely a misspelling of, if any is within `maxEdits`. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  maxEdits: number = Math.max(2, word.length / 2),
): string | undefined {
  let best: string | undefined;
  let fewest = Math.floor(maxEdits) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= fewest) continue;
    const edits = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < fewest) [best, fewest] = [candidate, edits];
  }
  return best;
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let line = 0; line < from.length; line++) {
    const above = row;
    let left = line + 1;
    row = above.map((cost, column) => {
      const replaced = (above[column - 1] ?? Infinity) + (from[line] === to[column - 1] ? 0 : 1);
      if (column > 0) left = Math.min(cost + 1, left + 1, replaced);
      return left;
    });
  }
  return row[to.length] ?? 0;
}
