import type ts from "typescript";
import type { Analysis } from "../../analysis/analysis.js";
import { isOwnSource } from "../../analysis/compiler/symbols.js";
import type { TypeId } from "../../model/types.js";
import { cacheByOwner } from "../../shared/memo.js";
import { type Part, partsOf, typesOf } from "../parts.js";
import type { Site } from "../sent.js";
import { ownType, skipAssertions } from "../syntax.js";
import { merged } from "./merged-types.js";
import { includes, isLostIn, staticTypesOf } from "./static-types.js";
import { withoutToPlainResults } from "./to-plain-results.js";
import { typeContentsOf } from "./type-contents.js";

/**
 * The static types of what is sent at a site. The guard gets the root's type as an argument. A part whose type the root
 * has lost, as `user` has in `{ user: user as any }`, is wrapped in a note of its own.
 */
export interface SiteTypes {
  /** The type of the whole value, if a guard needs it. */
  readonly root: TypeId | undefined;
  /** The values that need a note. */
  readonly notes: readonly { readonly node: ts.Expression; readonly type: TypeId }[];
  /** Parts that no note can reach: a note is tied to an object, and a spread makes a new one. */
  readonly untyped: ReadonlySet<ts.Node>;
  /** Every type that the value or a part of it has. */
  readonly all: readonly TypeId[];
}

interface MergedType {
  readonly id: TypeId;
  /** The types that it was made of. */
  readonly types: readonly ts.Type[];
}

const unions = cacheByOwner<TypeId>();

export function typesAt(analysis: Analysis, site: Site): SiteTypes {
  const { checker, program } = analysis;
  const { kind, values, returns, path = [], waits, spreads } = site;
  const contents = typeContentsOf(analysis);
  const all: TypeId[] = [];
  const notes: SiteTypes["notes"][number][] = [];
  const untyped = new Set<ts.Node>();

  /** The types of one value merged into one, if any of them has a tag or withholds a field. */
  const mergedTypeOf = (part: Part, types: readonly ts.Type[]): MergedType | undefined => {
    const typed = types.flatMap((type) => {
      const id = unionOf(analysis, typesOf(checker, { ...part, type, passes: undefined }));
      return id === undefined ? [] : { id, type };
    });
    all.push(...typed.map(({ id }) => id));
    const needed = typed.filter(({ id }) => contents.mattersToGuard(id));
    if (needed.length === 0) return undefined;
    const id = needed.map((one) => one.id).reduce((first, second) => merged(analysis, first, second));
    return { id, types: needed.map(({ type }) => type) };
  };

  const ofWhole = (types: readonly ts.Type[]): MergedType | undefined =>
    // A wrapper that spreads its parameter or takes a piece of it never hands the object itself to its guard.
    kind === "wrapper" && (path.length > 0 || spreads)
      ? undefined
      : mergedTypeOf({ node: site.node as ts.Expression, path, waits }, types);
  const awaited = (type: ts.Type): ts.Type => checker.getAwaitedType(type) ?? type;

  const declared = returns ? [returns] : [];
  const first = kind === "handler" ? undefined : values[0];
  const root = ofWhole([...(first ? staticTypesOf(checker, first) : []), ...declared]);
  for (const value of values.filter((one) => isOwnSource(program, one.getSourceFile()))) {
    const whole = skipAssertions(value);
    const own = first ? root : ofWhole([...staticTypesOf(checker, value), ...declared]);
    const givesParts = own?.types[0] === ownType(checker, whole);
    for (const part of partsOf(checker, { ...site, node: value })) {
      const typed = mergedTypeOf(part, part.type ? [part.type] : staticTypesOf(checker, part.node));
      if (!typed || (own && skipAssertions(part.node) === whole && !part.type)) continue;
      const isKept = part.type !== undefined || typed.types.every((type) => type === ownType(checker, part.node));
      if (givesParts && isKept && !isLostIn(checker, part.node, whole)) continue;
      const list = isElementOfArray(checker, part) ? analysis.idOf(ownType(checker, part.node)) : undefined;
      if (list !== undefined) notes.push({ node: part.node, type: list });
      else if (part.replaced || part.type || part.path.length > 0) untyped.add(part.node);
      else if (!notes.some(({ node }) => skipAssertions(node) === skipAssertions(part.node)))
        notes.push({ node: part.node, type: typed.id });
    }
    const isGuardedAsOwn =
      kind === "handler"
        ? returns && own?.types.every((type) => includes(checker, awaited(returns), awaited(type)))
        : kind === "argument" || kind === "assignment";
    if (own && !isGuardedAsOwn) notes.push({ node: value, type: own.id });
  }
  return {
    root: root && withoutToPlainResults(analysis, root.id),
    notes: notes.map(({ node, type }) => ({ node, type: withoutToPlainResults(analysis, type) })),
    untyped,
    all,
  };
}

/** A note on an array is also on its elements. */
function isElementOfArray(checker: ts.TypeChecker, { node, type, path, replaced }: Part): boolean {
  return !replaced && path.join() === (type ? "" : "*") && checker.isArrayType(ownType(checker, node));
}

function unionOf(analysis: Analysis, types: readonly ts.Type[]): TypeId | undefined {
  const members = [...new Set(types.map((type) => analysis.idOf(type)))];
  if (members.length < 2) return members[0];
  return unions(analysis, members.join(), () => analysis.add(() => ({ kind: "union", name: "Sent", members })));
}
