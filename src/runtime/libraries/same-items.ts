export function haveSameItems<Item>(
  first: readonly Item[] | undefined,
  second: readonly Item[] | undefined,
  areSame: (one: Item, other: Item) => boolean = Object.is,
): boolean {
  if (first === second) return true;
  return !!first && first.length === second?.length && first.every((one, at) => areSame(one, second[at] as Item));
}
