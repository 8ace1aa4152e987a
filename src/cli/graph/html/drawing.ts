import { captionOf, type Diagram, type Relation, strokeOf, type TypeNode } from "../diagram.js";
import { type Box, createLayers, layOut, type Point, type Route } from "./layers.js";
import { type Markup, markup } from "./markup.js";
import { anchorOf, classesOf, clip, groupBy } from "./parts.js";

/** The page sets drawings in a monospaced font, so the width of a text follows from its length. */
const CHARACTER = 7.9;
const LINE = 16;
const BOX_HEIGHT = 34;
const MAX_NAME = 40;

/** Relations that share their ends and their stroke share an arrow. */
type Arrow = readonly [Relation, ...Relation[]];

const captionsOf = (arrow: Arrow): string[] => arrow.map((relation) => clip(captionOf(relation), MAX_NAME));
const widthOf = (lines: readonly string[]): number => Math.max(...lines.map(({ length }) => length)) * CHARACTER;

/** Boxes and labelled arrows, in layers. */
export function drawing({ types, relations }: Diagram): Markup {
  const graph = createLayers();
  for (const type of types) {
    graph.setNode(anchorOf(type), { width: widthOf([clip(type.name, MAX_NAME)]) + 36, height: BOX_HEIGHT });
  }
  const grouped = groupBy(relations, (one) => `${one.from.id} ${one.to.id} ${strokeOf(one)}`);
  const arrows = [...grouped].map(([name, arrow]) => {
    const captions = captionsOf(arrow);
    const label: Route = { width: widthOf(captions), height: captions.length * LINE, labelpos: "c" };
    graph.setEdge(anchorOf(arrow[0].from), anchorOf(arrow[0].to), label, name);
    return { arrow, label };
  });

  const { width, height } = layOut(graph);
  return markup`<svg class="drawing" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
    <defs>${["plain", "loop", "cut"].map(arrowhead)}</defs>
    ${arrows.map(({ arrow, label }) => drawArrow(arrow, label, graph.node(anchorOf(arrow[0].from))))}
    ${types.map((type) => drawBox(type, graph.node(anchorOf(type))))}
  </svg>`;
}

function arrowhead(stroke: string): Markup {
  return markup`<marker id="head-${stroke}" class="${stroke}" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="10" markerHeight="10" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 1L10 5L0 9z"/></marker>`;
}

/** A smooth line through the points. It runs straight up or down at the inner ones, where the labels are. */
function curve(points: readonly Point[]): Markup[] {
  return points.map(({ x, y }, index) => {
    const last = points[index - 1];
    if (!last) return markup`M${x} ${y}`;
    const middle = { x: (last.x + x) / 2, y: (last.y + y) / 2 };
    return markup`C${index === 1 ? middle.x : last.x} ${middle.y} ${index === points.length - 1 ? middle.x : x} ${middle.y} ${x} ${y}`;
  });
}

/** The layout leaves room for an arrow from a box to itself, but the points that it gives miss the box. */
function selfLoop({ x = 0, y = 0, width }: Box, labelX: number): Markup {
  const side = x + width / 2;
  const far = side + ((labelX - side) * 4) / 3;
  return markup`M${side} ${y - 10}C${far} ${y - 34} ${far} ${y + 34} ${side} ${y + 10}`;
}

function drawArrow(arrow: Arrow, { points = [], x = 0, y = 0 }: Route, source: Box): Markup {
  const [{ from, to }] = arrow;
  const stroke = strokeOf(arrow[0]);
  const top = y - ((arrow.length - 1) * LINE) / 2;
  return markup`<g class="relation ${stroke}" data-from="${anchorOf(from)}" data-to="${anchorOf(to)}">
    <path d="${from === to ? selfLoop(source, x) : curve(points)}" marker-end="url(#head-${stroke})"/>
    ${captionsOf(arrow).map((caption, index) => markup`<text x="${x}" y="${top + index * LINE}">${caption}</text>`)}
  </g>`;
}

function drawBox(type: TypeNode, { x = 0, y = 0, width, height }: Box): Markup {
  return markup`<a class="${classesOf(type)}" href="#${anchorOf(type)}">
    <title>${type.name}${type.place && `, ${type.place}`}</title>
    <rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}" rx="6"/>
    <text x="${x}" y="${y}">${clip(type.name, MAX_NAME)}${type.annotated && " ✓"}</text>
  </a>`;
}
