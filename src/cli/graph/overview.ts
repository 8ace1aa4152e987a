import { type Diagram, diagramOf, loopsAmong, type Sketch } from "./diagram.js";

/** Up to this many types, a diagram can be read whole. */
export const MAX_READABLE = 30;

export interface Overview {
  readonly diagram: Diagram;
  /** How many more types `--all` would draw. */
  readonly leftOut: number;
}

/** What to draw when no type is named. Of a large project, that is its entities, its loops and what those lead to. */
export function overviewOf(all: ReadonlyMap<string, Sketch>, wantsAll: boolean): Overview {
  const subjects = [...all.values()].filter(({ isSubject }) => isSubject);
  const whole = diagramOf(all, subjects, Infinity);
  if (wantsAll || whole.types.length <= MAX_READABLE) return { diagram: whole, leftOut: 0 };

  // Services often refer to each other in loops too, but nobody serializes one.
  const data = [...all.values()].filter(({ isMachinery }) => !isMachinery);
  const loops = loopsAmong(data.map((one) => ({ ...one, links: one.links.filter(({ isPrivate }) => !isPrivate) })));
  const model = data.filter(
    ({ isSubject, annotated, orm, key }) =>
      isSubject && (annotated || orm !== undefined || loops.get(key) !== undefined),
  );
  const diagram = model.length > 0 ? diagramOf(all, reachedFrom(model, all), 0) : whole;
  return { diagram, leftOut: whole.types.length - diagram.types.length };
}

/** A service that an entity holds is drawn, but not the rest of the app behind it. */
function reachedFrom(roots: readonly Sketch[], all: ReadonlyMap<string, Sketch>): Sketch[] {
  const reached = new Set(roots);
  for (const sketch of reached) {
    for (const { to } of sketch.isMachinery ? [] : sketch.links) reached.add(all.get(to) ?? sketch);
  }
  return [...reached];
}
