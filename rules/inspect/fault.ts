import { relative } from "node:path";
import type { Analysis } from "../../src/analysis/analysis.js";
import type { Place } from "../../src/model/problem.js";
import type { Edge, EdgesOf } from "../../src/model/edges.js";
import { formatPath, pathTo } from "../../src/model/search.js";
import type { FieldModel, TypeGraph, TypeId } from "../../src/model/types.js";
import type { Source } from "../../src/origins/origin.js";
import type { Audience } from "../../src/sinks/sent.js";
import type { Lens } from "./serializer-lens.js";

/** What is wrong with sending a type. */
export interface Fault<Id extends string = string> {
  readonly messageId: Id;
  readonly data: Readonly<Record<string, string>>;
  /** The way from the sent type to the one at fault. */
  readonly path: readonly Edge[];
  /** What to do by hand. */
  readonly remedy: string;
  /** A field of the type at fault. Leaving it out is the better remedy, if that ends all reports there. */
  readonly culprit?: string;
  /** The field that must not be sent. */
  readonly secret?: FieldModel;
  /** What else would fix it: generated code of any kind, only `toPlain`, or `await`. */
  readonly fix?: "generated" | "toPlain" | "await";
}

export interface CheckOptions {
  readonly strict?: boolean;
  readonly allowBigInt?: boolean;
}

/** What is known of a sent value besides its type. */
export interface Value extends Source {
  readonly audience?: Audience;
  /** It is all that the sink gets, and no piece or spread. */
  readonly isWhole: boolean;
  /** It is an entity whose spread holds all its data in one of the ORM's own properties. */
  readonly isInternal?: boolean;
  /** A route returns it, so Nest's interceptors get it first. */
  readonly isFromRoute: boolean;
}

export type Check<Id extends string = string> = (
  lens: Lens,
  root: TypeId,
  options: CheckOptions,
  value: Value,
) => Fault<Id> | undefined;

/** The first answer that `test` gives for a type that the roots lead to, nearest first. */
export function findNearest<T>(
  roots: readonly TypeId[],
  edges: EdgesOf,
  test: (id: TypeId, path: () => Edge[]) => T | undefined,
): T | undefined {
  const reached = new Map<TypeId, { from: TypeId; edge: Edge } | undefined>(roots.map((root) => [root, undefined]));
  for (const from of reached.keys()) {
    const found = test(from, () => pathTo(reached, from));
    if (found !== undefined) return found;
    for (const edge of edges(from)) if (!reached.has(edge.to)) reached.set(edge.to, { from, edge });
  }
  return undefined;
}

const MAX_STEPS = 12;

/** Formats a path from the first object on it, so that `Invoice[] | null` starts as `Invoice`. */
export function showPath(graph: TypeGraph, root: TypeId, path: readonly Edge[]): string {
  const firstField = path.findIndex(({ field }) => field);
  const start = firstField < 0 ? path.length : firstField;
  const { name } = graph.get(path[start - 1]?.to ?? root);
  const first = path[start]?.field;
  // A literal type is named by its keys, which would only repeat the first step.
  const [head, steps] = first && name.startsWith("{") ? [first.name, path.slice(start + 1)] : [name, path.slice(start)];
  const shown = formatPath(head, steps).split(" → ");
  return (shown.length > MAX_STEPS ? [...shown.slice(0, MAX_STEPS - 3), "…", ...shown.slice(-2)] : shown).join(" → ");
}

export function hasField(path: readonly Edge[]): boolean {
  return path.some(({ field }) => field);
}

/** `src/user.ts:12`, from the folder of tsconfig. */
export function showPlace({ program, config }: Analysis, { file, start }: Place): string {
  const line = (program.getSourceFile(file)?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
  return `${relative(config.directory, file).replaceAll("\\", "/")}:${line}`;
}
