/*
 * Types alone cannot tell `parent: Node` from `left: Node`, or `player.team` from `item.submenu`.
 * Where the shape leaves it open, the name decides.
 */

const UPWARD = new Set(
  "parent parents ancestor ancestors owner root container prev previous predecessor manager boss supervisor mentor mother father".split(
    " ",
  ),
);
const MUTUAL = new Set(
  "friend friends spouse partner twin sibling siblings peer peers neighbor neighbors neighbour neighbours adjacent followers self".split(
    " ",
  ),
);
const DOWNWARD = new Set(
  "child children next body then else left right not content contents expression argument operand consequent alternate replies items nodes edges".split(
    " ",
  ),
);

function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
}

/** `parent`, `parentNode`, `prev`, `replyTo`: it points at what holds the object. */
export function pointsUp(name: string): boolean {
  const words = wordsOf(name);
  return words.some((word) => UPWARD.has(word)) || /(reply|reports|belongs) to$/.test(words.join(" "));
}

/** `team: Team`, `team: TeamDto`. */
export function isNamedAfter(name: string, type: string): boolean {
  return name.toLowerCase() === type.replace(/^I(?=[A-Z])|(Dto|DTO|Entity|Model)$/g, "").toLowerCase();
}

/** `friends`, `spouse`: what it holds points back through the same field. */
export function isMutual(name: string): boolean {
  return MUTUAL.has(wordsOf(name).at(-1) ?? "");
}

/** `children`, `body`, `next`: it holds a part of the object. */
export function pointsDown(name: string): boolean {
  const words = wordsOf(name);
  return DOWNWARD.has(words.join("")) || words[0] === "child";
}

/** `submenu`, `nestedRules`: it starts another level of the same structure. `subscription` does not. */
export function nests(name: string): boolean {
  const [first = ""] = wordsOf(name);
  return first === "nested" || first === "inner" || /^sub(?!scri|ject|mi[st]|sid|sti|sta|urb|contr)/.test(first);
}

/** A field by which the nodes of a syntax tree, or of a GraphQL result, tell their kind. */
export function isDiscriminant(name: string): boolean {
  return ["type", "kind", "__typename"].includes(name);
}
