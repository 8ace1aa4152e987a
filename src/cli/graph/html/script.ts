import type { Stroke } from "../diagram.js";

/** The anchors of a relation's ends, and its stroke. */
export type PageRelation = readonly [from: string, to: string, stroke: Stroke];

/** Adds search and highlighting. It runs in the page, as its own source text, so it can use nothing outside itself. */
export function enhance(relations: readonly PageRelation[]): void {
  const all = (selector: string): Element[] => Array.from(document.querySelectorAll(selector));
  const anchorOf = (link: Element): string => link.getAttribute("href")?.slice(1) ?? "";
  const types = new Map(all("#all .type").map((link) => [anchorOf(link), link]));
  const [lines] = all(".lines");
  const search = document.querySelector("input");

  const drawLine = (origin: DOMRect, [from, to, stroke]: PageRelation): Element[] => {
    const [a, b] = [from, to].map((anchor) => types.get(anchor)?.getBoundingClientRect());
    if (!a?.width || !b?.width || from === to) return [];
    const [x, y] = [a.x + a.width / 2 - origin.x, a.y + a.height / 2 - origin.y];
    const [dx, dy] = [b.x + b.width / 2 - origin.x - x, b.y - a.y];
    // Bent to one side, so that the two directions, and the neighbours in one row, stay apart.
    const bend = 0.1 + 44 / Math.hypot(dx, dy);
    const line = document.createElementNS("http://www.w3.org/2000/svg", "path");
    line.setAttribute("class", stroke);
    line.setAttribute("d", `M${x} ${y}q${dx / 2 + dy * bend} ${dy / 2 - dx * bend} ${dx} ${dy}`);
    return [line];
  };

  const highlight = (anchor: string | undefined): void => {
    const near = relations.filter(([from, to]) => from === anchor || to === anchor);
    const lit = new Set([anchor, ...near.flatMap(([from, to]) => [from, to])]);
    for (const [other, link] of types) {
      link.classList.toggle("faded", anchor !== undefined && !lit.has(other));
      link.classList.toggle("lit", anchor !== undefined && lit.has(other));
    }
    for (const arrow of all(".relation")) {
      const ends = [arrow.getAttribute("data-from"), arrow.getAttribute("data-to")];
      arrow.classList.toggle("faded", anchor !== undefined && !ends.includes(anchor));
    }
    lines?.replaceChildren(...near.flatMap((relation) => drawLine(lines.getBoundingClientRect(), relation)));
  };

  for (const [anchor, link] of types) {
    for (const event of ["mouseenter", "focus", "mouseleave", "blur"]) {
      link.addEventListener(event, () => {
        highlight(event === "mouseenter" || event === "focus" ? anchor : undefined);
      });
    }
  }

  const matches = (): string[] => {
    const word = search?.value.trim().toLowerCase() ?? "";
    const nameOf = (anchor: string): string => document.querySelector(`#${anchor} h2`)?.textContent.toLowerCase() ?? "";
    const found = [...types.keys()].filter((anchor) => nameOf(anchor).includes(word));
    return found.sort((a, b) => Number(nameOf(b) === word) - Number(nameOf(a) === word));
  };
  search?.addEventListener("input", () => {
    const found = new Set(matches());
    for (const [anchor, link] of types) link.classList.toggle("unmatched", !found.has(anchor));
    for (const note of all(".no-match")) note.toggleAttribute("hidden", found.size > 0);
    if (location.hash) history.pushState(null, "", "#");
    show();
  });
  search?.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") location.hash = matches()[0] ?? "";
  });

  function show(): void {
    const shown = types.has(location.hash.slice(1)) ? location.hash.slice(1) : "all";
    for (const view of all("article")) view.classList.toggle("shown", view.id === shown);
    highlight(undefined);
  }
  addEventListener("hashchange", show);
  show();
}
