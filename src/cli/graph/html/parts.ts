import type { TypeNode } from "../diagram.js";
import { type Markup, markup } from "./markup.js";

export function anchorOf({ id }: TypeNode): string {
  return `t${id}`;
}

export function classesOf({ loop, annotated }: TypeNode): string {
  return `type${loop === undefined ? "" : " loop"}${annotated ? " annotated" : ""}`;
}

export function linkTo(type: TypeNode): Markup {
  return markup`<a class="${classesOf(type)}" href="#${anchorOf(type)}">${type.name}</a>`;
}

/** Shortens a name to the room that a drawing has for it. */
export function clip(text: string, length: number): string {
  const characters = Array.from(text);
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
