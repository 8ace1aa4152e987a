import { Graph, layout } from "@dagrejs/dagre";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A box or a label. Layout fills in its centre. */
export interface Box extends Partial<Point> {
  readonly width: number;
  readonly height: number;
}

export interface Route extends Box {
  readonly labelpos: "c";
  readonly points?: readonly Point[];
}

/** The part of dagre's graph that is used. Its own declarations do not resolve under `nodenext`. */
export interface Layers {
  setNode(name: string, box: Box): void;
  setEdge(from: string, to: string, route: Route, name: string): void;
  node(name: string): Box;
  setGraph(options: Record<string, number>): void;
  graph(): Box;
}

export function createLayers(): Layers {
  const layers = new (Graph as new (options: { multigraph: true }) => Layers)({ multigraph: true });
  layers.setGraph({ nodesep: 28, edgesep: 14, ranksep: 64, marginx: 12, marginy: 12 });
  return layers;
}

export function layOut(layers: Layers): Box {
  (layout as (graph: Layers) => void)(layers);
  return layers.graph();
}
