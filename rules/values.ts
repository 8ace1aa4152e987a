import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Analysis } from "../src/analysis/analysis.js";
import { isReplacedStringify } from "../src/analysis/calls/replaced-stringify.js";
import { ormManaging } from "../src/analysis/libraries/index.js";
import { remember } from "../src/shared/memo.js";
import { sourcesOf as typesBehind } from "../src/analysis/describe/views.js";
import { isWithheld } from "../src/model/edges.js";
import { EVERYTHING, type Filter, filterAt, without } from "../src/model/filters.js";
import { objectsIn } from "../src/model/relations.js";
import type { TypeId } from "../src/model/types.js";
import { built } from "../src/origins/built.js";
import { isCredential } from "../src/origins/credentials.js";
import { filtered, isPlain, type Source } from "../src/origins/origin.js";
import { sourcesOf } from "../src/origins/trace.js";
import { serializerOf } from "../src/sinks/guard.js";
import { type Part, partsOf, typesOf } from "../src/sinks/parts.js";
import type { Sent } from "../src/sinks/sent.js";
import { GENERATED, type Serializer, STRUCTURED_CLONE } from "../src/sinks/serializers.js";
import { core, declarationOf } from "../src/sinks/syntax.js";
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
  /** The types at the sink do not show it, so neither a guard nor `toPlain` there would know it. */
  readonly isUndeclared: () => boolean;
}

const MAX_LIST_DEPTH = 8;
const bySent = new WeakMap<Sent, readonly SentValue[]>();

/** The values that reach a sink, but for plain data, about which no rule has anything to say. */
export function valuesOf(analysis: Analysis, sent: Sent): readonly SentValue[] {
  return remember(bySent, sent, () => {
    if (sent.isShaped && !sent.filter) return [];
    const seen: Source[] = [];
    return partsOf(analysis.checker, sent)
      .filter(({ node }) => !isGenericParameter(analysis.checker, node))
      .flatMap((part) => {
        // An assertion and its operand are both parts, and mostly lead to the same value.
        const isNew = (source: Source): boolean =>
          !ts.isAssertionExpression(part.node) ||
          !seen.some(({ node, type }) => node === source.node && type === source.type);
        const sources = sourcesOf(analysis, part).filter(isNew);
        seen.push(...sources);
        return valuesOfPart(analysis, sent, part, sources);
      });
  });
}

function valuesOfPart(analysis: Analysis, sent: Sent, part: Part, sources: readonly Source[]): SentValue[] {
  const { checker, config, program } = analysis;
  const depth = part.keys?.length ?? 0;
  const isReplaced = (): boolean => !!sent.stringify && config.present && isReplacedStringify(analysis, sent.stringify);
  let types: readonly ts.Type[] | undefined;
  const declared = (): readonly ts.Type[] => (types ??= typesOf(checker, part));

  const describe = (source: Source, topics?: readonly Topic[]): SentValue[] => {
    const { type, keys, replaced, copiedBy, read } = source;
    const isHashed = isCredential(keys.at(-1) ?? "");
    if (
      source.origin.kind === "parsed" ||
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
    const origin = filters.reduce((one, filter) => filtered(one, filter), source.origin);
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
      ...source,
      origin,
    };
    // A copy is written by its fields, and a spread of that loses nothing more.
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

  // A literal takes on the tags of the type that it is declared as.
  const pieces = sources.filter(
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
  // Whatever a spread of a Mongoose document or a Sequelize model leaves out is still in its internals.
  const internal = sources
    .filter(
      ({ replaced, copiedBy, origin, type }) =>
        replaced && !copiedBy && !isPlain(origin) && ormManaging(program, type.getNonNullableType())?.orm?.internals,
    )
    .flatMap((source) => describe({ ...source, replaced: undefined, copiedBy: STRUCTURED_CLONE }))
    .map((one) => ({ ...one, serializer: STRUCTURED_CLONE, value: { ...one.value, isInternal: true } }));
  return [...internal, ...sources.flatMap((source) => describe(source)), ...asDeclared];
}

/** A generic parameter is checked at each call of its function, where the type is known. */
function isGenericParameter(checker: ts.TypeChecker, node: ts.Expression): boolean {
  const declaration = ts.isIdentifier(core(node)) ? declarationOf(checker, core(node)) : undefined;
  return (
    declaration !== undefined &&
    ts.isParameter(declaration) &&
    (checker.getTypeAtLocation(declaration).getNonNullableType().flags & ts.TypeFlags.Instantiable) !== 0
  );
}

/** Whether the declared types have that type under the keys, or a view or a subtype of it. */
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
  const behind = new Set(there.flatMap((one) => [...typesBehind(checker, one)]));
  return elements(type).every((one) =>
    !(one.flags & ts.TypeFlags.StructuredType)
      ? there.length > 0
      : [...typesBehind(checker, one)].some((source) => behind.has(source)),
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
