import { captionOf, type Diagram, type Relation, strokeOf, type TypeNode } from "../diagram.js";
import { type Markup, markup } from "./markup.js";
import { anchorOf, classesOf, groupBy, linkTo } from "./parts.js";

const MAX_STEPS = 8;

type ByType = ReadonlyMap<TypeNode, readonly Relation[]>;

/** A panel for each type: its neighbours, one to a row, and the shortest loop through each of its fields. */
export function details({ types, relations }: Diagram): Markup[] {
  const outgoing = groupBy(relations, ({ from }) => from);
  const incoming = groupBy(relations, ({ to }) => to);
  return types.map((type) => {
    const held = outgoing.get(type) ?? [];
    const holders = (incoming.get(type) ?? []).filter(({ from }) => from !== type);
    const facts = [type.place, type.orm && `${type.orm} entity`, type.annotated && "@serializable"].filter(Boolean);
    return markup`<article id="${anchorOf(type)}">
      <a class="back" href="#">← All types</a>
      <h2>${type.name}</h2>
      <p class="facts">${facts.join(" · ")}</p>
      <div class="columns">
        <section><h3>Relations</h3>${ladder(type, [...held, ...holders])}</section>
        <section><h3>Loops</h3>${loopsThrough(type, held, incoming)}</section>
      </div>
    </article>`;
  });
}

function ladder(type: TypeNode, relations: readonly Relation[]): Markup {
  const rows = groupBy(relations, ({ from, to }) => (from === type ? to : from));
  if (rows.size === 0) return markup`<p>None.</p>`;
  const arrow = (relation: Relation): Markup =>
    markup`<span class="arrow ${relation.from === type ? "out" : "in"} ${strokeOf(relation)}">${captionOf(relation)}</span>`;
  return markup`<div class="ladder">
    <div class="${classesOf(type)}" style="grid-row: span ${rows.size}"><span>${type.name}</span></div>
    ${[...rows].map(([other, between]) => markup`<div class="arrows">${between.map(arrow)}</div>${linkTo(other)}`)}
  </div>`;
}

function loopsThrough(type: TypeNode, held: readonly Relation[], incoming: ByType): Markup {
  if (type.knownLoop !== undefined) return markup`<p>Its values loop at run time: <code>${type.knownLoop}</code>.</p>`;
  if (type.loop === undefined) return markup`<p>No field leads back to ${type.name}.</p>`;

  // For each type on the loop, the first step of its shortest path back to `type`.
  const homeward = new Map<TypeNode, Relation | undefined>([[type, undefined]]);
  for (const reached of homeward.keys()) {
    for (const relation of incoming.get(reached) ?? []) {
      if (relation.loops && !homeward.has(relation.from)) homeward.set(relation.from, relation);
    }
  }
  const ways = held
    .filter(({ loops, to }) => loops && homeward.has(to))
    .map((first) => {
      const way = [first];
      for (let step = homeward.get(first.to); step; step = homeward.get(step.to)) way.push(step);
      return way;
    });
  if (ways.length === 0) return markup`<p>Its loops pass through types that lie beyond the depth that is drawn.</p>`;
  return markup`<ol class="loops">${ways.sort((a, b) => a.length - b.length).map(showWay)}</ol>`;
}

function showWay(way: readonly Relation[]): Markup {
  const step = ({ from, label }: Relation): Markup =>
    markup`<span><a href="#${anchorOf(from)}">${from.name}</a>${label.startsWith("[") ? "" : "."}${label} →</span> `;
  const rest = way.length > MAX_STEPS && `… ${way.length - MAX_STEPS} more → `;
  return markup`<li>${way.slice(0, MAX_STEPS).map(step)}${rest}${way[0]?.from.name}</li>`;
}
