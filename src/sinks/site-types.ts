import type ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { cacheByOwner } from "../shared/memo.js";
import { isOwnSource } from "../analysis/compiler/symbols.js";
import type { TypeId } from "../model/types.js";
import { contentsOf } from "./contents.js";
import { merged } from "./merged-types.js";
import { type Part, partsOf, typesOf } from "./parts.js";
import type { Site } from "./sent.js";
import { includes, isLostIn, staticTypesOf } from "./static-types.js";
import { ownType, unasserted } from "./syntax.js";
import { withoutWrittenForms } from "./written-forms.js";

/** The static types of what is sent at a site, and how each gets to the runtime. */
export interface SiteTypes {
  /** That of the whole value, if it tells more than `any` would. */
  readonly root: TypeId | undefined;
  /** Values whose types the root does not give, so that each has to be noted on its own. */
  readonly notes: readonly { readonly node: ts.Expression; readonly type: TypeId }[];
  /** Parts whose types cannot get there at all: a note is on an object, and does not follow a spread of it. */
  readonly untyped: ReadonlySet<ts.Node>;
  /** Every type that the value or a part of it has. */
  readonly all: readonly TypeId[];
}

interface Told {
  readonly id: TypeId;
  /** The types that it was made of. */
  readonly types: readonly ts.Type[];
}

const unions = cacheByOwner<TypeId>();

export function typesAt(analysis: Analysis, site: Site): SiteTypes {
  const { checker, program } = analysis;
  const { kind, values, returns, path = [], waits, spreads } = site;
  const contents = contentsOf(analysis);
  const all: TypeId[] = [];
  const notes: SiteTypes["notes"][number][] = [];
  const untyped = new Set<ts.Node>();

  /** What the types of one value tell together, if they have a tag or withhold anything. */
  const toldBy = (part: Part, types: readonly ts.Type[]): Told | undefined => {
    const told = types.flatMap((type) => {
      const id = unionOf(analysis, typesOf(checker, { ...part, type, passes: undefined }));
      return id === undefined ? [] : { id, type };
    });
    all.push(...told.map(({ id }) => id));
    const telling = told.filter(({ id }) => contents.isTelling(id));
    if (telling.length === 0) return undefined;
    const id = telling.map((one) => one.id).reduce((first, second) => merged(analysis, first, second));
    return { id, types: telling.map(({ type }) => type) };
  };

  const ofWhole = (types: readonly ts.Type[]): Told | undefined =>
    // A wrapper that spreads its parameter or takes a piece of it never hands the object itself to its guard.
    kind === "wrapper" && (path.length > 0 || spreads)
      ? undefined
      : toldBy({ node: site.node as ts.Expression, path, waits }, types);
  const awaited = (type: ts.Type): ts.Type => checker.getAwaitedType(type) ?? type;

  const declared = returns ? [returns] : [];
  const first = kind === "handler" ? undefined : values[0];
  const root = ofWhole([...(first ? staticTypesOf(checker, first) : []), ...declared]);
  for (const value of values.filter((one) => isOwnSource(program, one.getSourceFile()))) {
    const whole = unasserted(value);
    const own = first ? root : ofWhole([...staticTypesOf(checker, value), ...declared]);
    const givesParts = own?.types[0] === ownType(checker, whole);
    for (const part of partsOf(checker, { ...site, node: value })) {
      const told = toldBy(part, part.type ? [part.type] : staticTypesOf(checker, part.node));
      if (!told || (own && unasserted(part.node) === whole && !part.type)) continue;
      const isKept = part.type !== undefined || told.types.every((type) => type === ownType(checker, part.node));
      if (givesParts && isKept && !isLostIn(checker, part.node, whole)) continue;
      const list = isElementOfArray(checker, part) ? analysis.idOf(ownType(checker, part.node)) : undefined;
      if (list !== undefined) notes.push({ node: part.node, type: list });
      else if (part.replaced || part.type || part.path.length > 0) untyped.add(part.node);
      else if (!notes.some(({ node }) => unasserted(node) === unasserted(part.node)))
        notes.push({ node: part.node, type: told.id });
    }
    const isGuardedAsOwn =
      kind === "handler"
        ? returns && own?.types.every((type) => includes(checker, awaited(returns), awaited(type)))
        : kind === "argument" || kind === "assignment";
    if (own && !isGuardedAsOwn) notes.push({ node: value, type: own.id });
  }
  return {
    root: root && withoutWrittenForms(analysis, root.id),
    notes: notes.map(({ node, type }) => ({ node, type: withoutWrittenForms(analysis, type) })),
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
