import ts from "typescript";
import { ormManaging } from "../analysis/libraries/index.js";
import { filterAt, without } from "../model/filters.js";
import { built, linked, NULLISH } from "./built.js";
import { type Change, isKeptBy } from "./changes.js";
import { filtered, isPlain, type Origin, refined, type TracedValue, UNKNOWN } from "./origin.js";
import { freshTrail, type Tracing, type Trail } from "./trail.js";

/** A variable at one of its uses. */
interface Variable {
  readonly use: ts.Identifier;
  /** Follows the values that were assigned to it. */
  readonly valuesOf: (trail: Trail) => TracedValue[];
  readonly changes: readonly Change[];
  readonly isLinked: boolean;
}

/** The values of a variable, with the members that were set or deleted since it was assigned. */
export function withChanges(tracing: Tracing, variable: Variable, trail: Trail): TracedValue[] {
  const { use, valuesOf, isLinked } = variable;
  const changes = variable.changes.filter(({ kind, path }) => kind !== "sets" || path.length > 0);
  if (changes.length === 0 && !isLinked) return valuesOf(trail);

  const holdsItself = changes.some(({ value }) => value && isKeptBy(value, use.text));
  const fresh = { ...freshTrail(trail.scope), waits: trail.waits };
  const piecesOf = ({ kind, path, value }: Change, base: Trail): TracedValue[] => {
    if (!value) return [];
    const isSpread = ts.isSpreadElement(value);
    const inner = { ...base, keys: [...base.keys, ...path], replaced: kind === "merges" ? [] : undefined };
    return tracing.follow(isSpread ? value.expression : value, { ...inner, waits: undefined });
  };
  const removed = changes.filter(
    ({ kind, path }, at) =>
      kind === "removes" &&
      !changes.slice(at + 1).some((later) => later.kind === "sets" && later.path.join() === path.join()),
  );
  const first = valuesOf(fresh).filter(({ type, keys }) => keys.length > 0 || !(type.flags & NULLISH));
  // `delete user.password` does nothing where the data is kept in `_doc` or `dataValues`.
  const ignoresDelete = first.some(
    ({ type, origin, keys, replaced, copiedBy }) =>
      keys.length === 0 &&
      !replaced &&
      !copiedBy &&
      !isPlain(origin) &&
      ormManaging(tracing.analysis.program, (type.getNumberIndexType() ?? type).getNonNullableType())?.dataProperty,
  );
  const kept = without(
    removed.filter(({ isDelete }) => !(isDelete && ignoresDelete)).map(({ path }) => path.join(".")),
  );
  const isWhole = ({ keys, replaced, copiedBy }: TracedValue): boolean => keys.length === 0 && !replaced && !copiedBy;
  const isLiteral = !first.some(isWhole);

  // An unlinked literal is just its members, old and new (see the end). Anything else needs one origin with the changes
  // applied.
  if (!isLiteral || isLinked || trail.path.some((step) => step !== "*")) {
    const added = (): TracedValue[] => changes.flatMap((change) => piecesOf(change, fresh));
    const bases = isLiteral ? [built(first, { form: "plain" })] : first.filter(isWhole).map(({ origin }) => origin);
    const origins = bases
      .map((base) => filtered(withMembers(base, added), kept))
      .map((one) => (isLinked ? linked(one, holdsItself) : one));
    const types = first.filter(isWhole).map(({ type }) => type);
    // If the whole value is asked for, it keeps the type that it was made with.
    const trailFor = (at: number): Trail =>
      trail.path.length === 0 && !isLiteral && !trail.trustsKnownTypes && isTyped(types[at])
        ? { ...trail, knownTypes: () => types.slice(at, at + 1) }
        : trail;
    const originals =
      trail.path.length === 0 && first.some(({ copiedBy }) => copiedBy)
        ? valuesOf(trail).filter(({ copiedBy }) => copiedBy && copiedBy !== trail.copiedBy)
        : [];
    return [
      ...origins.flatMap((origin, at) => tracing.end(use, trailFor(at), origin)),
      ...originals.map((traced) => ({ ...traced, origin: filtered(traced.origin, kept) })),
    ];
  }
  const added = changes.flatMap((change) => piecesOf(change, { ...fresh, keys: trail.keys, copiedBy: trail.copiedBy }));
  const isReplaced = (keys: readonly string[]): boolean =>
    keys[0] !== undefined && (trail.replaced?.includes(keys[0]) ?? false);
  return [...valuesOf(trail), ...added].flatMap((traced) => {
    const keys = traced.keys.slice(trail.keys.length);
    const filter = isReplaced(keys) ? undefined : filterAt(kept, keys);
    return filter ? { ...traced, origin: filtered(traced.origin, filter) } : [];
  });
}

function isTyped(type: ts.Type | undefined): boolean {
  return !!type && !(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
}

function withMembers(base: Origin, added: () => TracedValue[]): Origin {
  if (base === UNKNOWN) return base;
  let members: Origin | undefined;
  return refined(base, (member) => [
    ...base.at(member),
    ...(members ??= built(added(), { madeBy: base.madeBy })).at(member),
  ]);
}
