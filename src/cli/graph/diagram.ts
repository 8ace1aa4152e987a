import { Components } from "../../model/components.js";

/** A type, as the survey finds it. */
export interface Sketch {
  /** The same for one declaration in every project that sees it. */
  readonly key: string;
  readonly name: string;
  /** `src/user.ts:12`. */
  readonly place: string | undefined;
  readonly annotated: boolean;
  readonly orm: string | undefined;
  /** The path of a loop inside a library type, which its declaration does not show. */
  readonly knownLoop: string | undefined;
  /** Whether it is drawn in its own right when no type is named, and not just because another leads to it. */
  readonly isSubject: boolean;
  /** A service, or a type that only tests use. */
  readonly isMachinery: boolean;
  readonly links: readonly Link[];
}

export interface Link {
  /** The key of the type that it leads to. */
  readonly to: string;
  /** `staff[]`, or `meta.owner` through an object that has no name. */
  readonly label: string;
  /** Why generated code does not follow it, if it does not. */
  readonly cut: string | undefined;
  readonly isPrivate: boolean;
}

export interface TypeNode extends Omit<Sketch, "key" | "isSubject" | "isMachinery" | "links"> {
  /** Its index in the diagram. */
  readonly id: number;
  /** Types that lead to each other share a number. Undefined for a type on no loop. */
  readonly loop: number | undefined;
}

export interface Relation extends Omit<Link, "to"> {
  readonly from: TypeNode;
  readonly to: TypeNode;
  readonly loops: boolean;
}

export interface Diagram {
  readonly types: readonly TypeNode[];
  readonly relations: readonly Relation[];
}

export type Stroke = "loop" | "cut" | "plain";

export function strokeOf({ loops, cut }: Relation): Stroke {
  return loops ? "loop" : cut ? "cut" : "plain";
}

export function captionOf({ label, cut }: Relation): string {
  return cut ? `${label} (${cut})` : label;
}

/** The roots and what lies within `depth` relations of them. Loops are found among all the types, drawn or not. */
export function diagramOf(all: ReadonlyMap<string, Sketch>, roots: readonly Sketch[], depth: number): Diagram {
  const distances = new Map(roots.map((root) => [root, 0]));
  for (const [{ links }, distance] of distances) {
    for (const { to } of distance < depth ? links : []) {
      const target = all.get(to);
      if (target && !distances.has(target)) distances.set(target, distance + 1);
    }
  }
  const drawn = [...distances.keys()].sort((a, b) => compare(a.name, b.name) || compare(a.key, b.key));

  const loopOf = loopsAmong([...all.values()]);
  const nodes = new Map(
    drawn.map(({ key, name, place, annotated, orm, knownLoop }, id) => {
      return [key, { id, name, place, annotated, orm, knownLoop, loop: loopOf.get(key) }];
    }),
  );
  const relations = drawn.flatMap(({ key, links }) =>
    links.flatMap((link) => {
      const [from, to] = [nodes.get(key), nodes.get(link.to)];
      return from && to
        ? { ...link, from, to, loops: !link.cut && from.loop !== undefined && from.loop === to.loop }
        : [];
    }),
  );
  return { types: [...nodes.values()], relations };
}

const { compare } = new Intl.Collator("en", { numeric: true }) as { compare: (a: string, b: string) => number };

/** The number of each type's loop, by key. */
export function loopsAmong(sketches: readonly Sketch[]): Map<string, number | undefined> {
  const ids = new Map(sketches.map(({ key }, id) => [key, id]));
  const components = new Components((id) =>
    (sketches[id]?.links ?? []).flatMap((link) => {
      const to = ids.get(link.to);
      return to === undefined || link.cut ? [] : { to };
    }),
  );
  return new Map(
    sketches.map(({ key, knownLoop }, id) => {
      const { loops, members } = components.of(id);
      return [key, loops || knownLoop !== undefined ? members[0] : undefined];
    }),
  );
}
