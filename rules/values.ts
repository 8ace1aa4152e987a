import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Analysis } from "../src/analysis/analysis.js";
import { isReplacedStringify } from "../src/analysis/calls/replaced-stringify.js";
import { sourcesOf } from "../src/analysis/describe/views.js";
import { ormManaging } from "../src/analysis/libraries/index.js";
import { isWithheld } from "../src/model/edges.js";
import { EVERYTHING, type Filter, filterAt, without } from "../src/model/filters.js";
import { objectsIn } from "../src/model/relations.js";
import type { TypeId } from "../src/model/types.js";
import { built } from "../src/origins/built.js";
import { isCredential } from "../src/origins/credentials.js";
import { filtered, isPlain, type TracedValue } from "../src/origins/origin.js";
import { traceValues } from "../src/origins/trace.js";
import { memoizePair } from "../src/shared/memo.js";
import { serializerOf } from "../src/sinks/guard.js";
import { type Part, partsOf, typesOf } from "../src/sinks/parts.js";
import type { Sent } from "../src/sinks/sent.js";
import { GENERATED, type Serializer, STRUCTURED_CLONE } from "../src/sinks/serializers.js";
import { declarationOf, innermost } from "../src/sinks/syntax.js";
import type { Value } from "./inspect/fault.js";
import { isPlainData } from "./inspect/plain-data.js";
import { spreadsOf } from "./inspect/spreads.js";

export type Topic = "secrets" | "entities" | "cycles" | "losses";

/** One value that a sink gets, traced to where it is made. */
export interface SentValue {
  readonly part: Part;
  readonly value: Value;
  readonly root: TypeId;
  readonly serializer: Serializer;
  /** The rules that can have something to say about it. All, if absent. */
  readonly topics?: readonly Topic[];
  /**
   * Whether the static type at the sink hides it, as `{ id: number }` hides a whole entity. Neither a guard nor
   * `toPlain` there would know its type.
   */
  readonly isUndeclared: () => boolean;
}

const MAX_LIST_DEPTH = 8;

/** The values that reach a sink. Plain data is left out, since no rule reports it. */
export const valuesOf = memoizePair((analysis: Analysis, sent: Sent): readonly SentValue[] => {
  if (sent.isShaped && !sent.filter) return [];
  const seen: TracedValue[] = [];
  return partsOf(analysis.checker, sent)
    .filter(({ node }) => !isGenericParameter(analysis.checker, node))
    .flatMap((part) => {
      // In `user as Card`, both `user` and the assertion are parts, and mostly lead to the same value.
      const isNew = (traced: TracedValue): boolean =>
        !ts.isAssertionExpression(part.node) ||
        !seen.some(({ node, type }) => node === traced.node && type === traced.type);
      const allTraced = traceValues(analysis, part).filter(isNew);
      seen.push(...allTraced);
      return valuesOfPart(analysis, sent, part, allTraced);
    });
});

function valuesOfPart(analysis: Analysis, sent: Sent, part: Part, allTraced: readonly TracedValue[]): SentValue[] {
  const { checker, config, program } = analysis;
  const depth = part.keys?.length ?? 0;
  const isReplaced = (): boolean => !!sent.stringify && config.present && isReplacedStringify(analysis, sent.stringify);
  let types: readonly ts.Type[] | undefined;
  const declared = (): readonly ts.Type[] => (types ??= typesOf(checker, part));

  const describe = (traced: TracedValue, topics?: readonly Topic[]): SentValue[] => {
    const { type, keys, replaced, copiedBy, read } = traced;
    const isHashed = isCredential(keys.at(-1) ?? "");
    if (
      traced.origin.kind === "parsed" ||
      (!isHashed &&
        !(sent.serializer.needsPlainRoot && checker.isArrayType(type)) &&
        isPlainData(analysis, type, sent.serializer))
    )
      return [];
    const isUndeclared = (): boolean => !declares(checker, declared(), keys.slice(depth), type);
    const atSink = isReplaced() ? GENERATED : serializerOf(analysis, sent, part);
    const isUnknownToGuard = atSink.standsIn === "types" && isUndeclared();
    // Generated code writes the declared type and nothing else.
    if (isUnknownToGuard && atSink.isGenerated && !declared().some(({ flags }) => flags & ts.TypeFlags.Any)) return [];

    const withheld =
      atSink.standsIn === "types"
        ? declared().map((one) => filterAt(filterOfType(analysis, analysis.idOf(one)), keys.slice(depth)))
        : [];
    const filters = [
      filterAt(sent.filter ?? EVERYTHING, keys),
      ...(isUnknownToGuard || read !== undefined ? withheld : []),
    ];
    if (!filters.every((one) => one !== undefined)) return [];
    const origin = filters.reduce((one, filter) => filtered(one, filter), traced.origin);
    const serializer =
      copiedBy && atSink.standsIn !== "types"
        ? copiedBy
        : isUnknownToGuard
          ? { ...atSink, name: `${atSink.name} instances`, standsIn: "instances" as const }
          : atSink;
    const isOnlySecrets = !!copiedBy || read !== undefined || filters[0]?.isOpen === false;
    const value = {
      audience: sent.audience,
      isWhole: keys.length === 0 && !replaced,
      isFromRoute: sent.site?.kind === "route",
      ...traced,
      origin,
    };
    // In `{ ...user.toJSON() }` the spread is of a copy, which has no `toJSON` left to lose.
    const isSpread = replaced && !copiedBy;
    const roots = isSpread ? spreadsOf(analysis).make(type, replaced) : [analysis.idOf(type)];
    const kept = copiedBy && replaced ? { ...value, origin: filtered(origin, without(replaced)) } : value;
    return roots.map((root) => ({
      part,
      value: kept,
      root,
      serializer,
      isUndeclared,
      topics: isOnlySecrets ? ["secrets"] : topics,
    }));
  };

  // In `const card: Card = { pin }`, the tags of `Card` apply to the literal, so it is checked as that type too.
  const pieces = allTraced.filter(
    ({ keys, replaced, copiedBy, origin }) =>
      !copiedBy && origin.kind !== "copied" && (keys.length > depth || (replaced && !part.replaced)),
  );
  const asDeclared =
    pieces.length === 0
      ? []
      : declared().flatMap((type) => {
          const origin = built(
            pieces.map((piece) => ({ ...piece, keys: piece.keys.slice(depth) })),
            { form: "plain", canLoop: false, kind: pieces.some(({ replaced }) => replaced) ? "unknown" : "built" },
          );
          return describe({ node: part.node, type, origin, keys: part.keys ?? [], replaced: part.replaced }, [
            "secrets",
            "losses",
          ]);
        });
  // `const { password, ...rest } = document` leaves the password in `rest._doc`. Sequelize keeps it in `dataValues`.
  const internal = allTraced
    .filter(
      ({ replaced, copiedBy, origin, type }) =>
        replaced && !copiedBy && !isPlain(origin) && ormManaging(program, type.getNonNullableType())?.orm?.internals,
    )
    .flatMap((traced) => describe({ ...traced, replaced: undefined, copiedBy: STRUCTURED_CLONE }))
    .map((one) => ({ ...one, serializer: STRUCTURED_CLONE, value: { ...one.value, isInternal: true } }));
  return [...internal, ...allTraced.flatMap((traced) => describe(traced)), ...asDeclared];
}

/** A generic parameter is checked at each call of its function, where the type is known. */
function isGenericParameter(checker: ts.TypeChecker, node: ts.Expression): boolean {
  const declaration = ts.isIdentifier(innermost(node)) ? declarationOf(checker, innermost(node)) : undefined;
  return (
    declaration !== undefined &&
    ts.isParameter(declaration) &&
    (checker.getTypeAtLocation(declaration).getNonNullableType().flags & ts.TypeFlags.Instantiable) !== 0
  );
}

/** Whether following `keys` from the declared types leads to `type`, or to a view or a subtype of it. */
function declares(
  checker: ts.TypeChecker,
  declared: readonly ts.Type[],
  keys: readonly string[],
  type: ts.Type,
): boolean {
  // `outer` ends the descent into a list type that holds itself, as `type Json = string | Json[]` does.
  const elements = (one: ts.Type, outer: readonly ts.Type[] = []): ts.Type[] =>
    tsutils.unionConstituents(one).flatMap((member) => {
      const element = checker.isArrayType(member) ? member.getNumberIndexType() : undefined;
      return !element
        ? member
        : outer.includes(member) || outer.length > MAX_LIST_DEPTH
          ? []
          : elements(element, [...outer, member]);
    });
  const there = keys.reduce(
    (holders, key) =>
      holders.flatMap((holder) => {
        const member = holder.getProperty(key);
        const held = member ? checker.getTypeOfSymbol(member) : holder.getStringIndexType();
        return held ? elements(held) : [];
      }),
    declared.flatMap((one) => elements(one)),
  );
  const behind = new Set(there.flatMap((one) => [...sourcesOf(checker, one)]));
  return elements(type).every((one) =>
    !(one.flags & ts.TypeFlags.StructuredType)
      ? there.length > 0
      : [...sourcesOf(checker, one)].some((source) => behind.has(source)),
  );
}

/** What a guard lets through of a value that is declared as the type. */
function filterOfType(analysis: Analysis, id: TypeId): Filter {
  const at = (name: string): Filter | undefined => {
    const fields = objectsIn(analysis, id).flatMap((model) => model.fields.filter((field) => field.name === name));
    return fields.some(isWithheld) ? undefined : fields[0] ? filterOfType(analysis, fields[0].type) : EVERYTHING;
  };
  return objectsIn(analysis, id).length > 0 ? { at, isOpen: true } : EVERYTHING;
}
