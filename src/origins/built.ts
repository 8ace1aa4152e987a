import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { remember } from "../shared/memo.js";
import { isBlank } from "./changes.js";
import { MAYBE_UNLOADED, type Member, type Origin, refined, type TracedValue, UNKNOWN } from "./origin.js";

export const NULLISH = ts.TypeFlags.Undefined | ts.TypeFlags.Null | ts.TypeFlags.Void;
const UNTYPED = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Instantiable;

/** The origin of an object that is made of the pieces, such as the members of a literal. It has no other members. */
export function built(pieces: readonly TracedValue[], traits: Partial<Omit<Origin, "at">>): Origin {
  const at = (member: Member): Origin[] => {
    const given = pieces.filter(
      ({ node, keys, type, read }) => keys[0] === member.name && !(type.flags & NULLISH) && !read && !isBlank(node),
    );
    const inner = given.map((piece) => ({ ...piece, keys: piece.keys.slice(1) }));
    const whole = inner.filter(({ keys, replaced }) => keys.length === 0 && !replaced);
    const literal = inner.filter((piece) => !whole.includes(piece));
    return [
      ...whole.map(({ origin }) => origin),
      ...(literal.length > 0 ? [built(literal, { ...traits, form: "plain" })] : []),
      ...pieces
        .filter((piece) => mayGive(piece, member))
        .flatMap(({ origin }) =>
          member.isRelation && !member.isEager && ["unknown", "fetched"].includes(origin.kind)
            ? [MAYBE_UNLOADED]
            : origin.at(member),
        ),
    ];
  };
  // A value of unknown origin inside a new object is assumed to be a tree, as a query gives it.
  const canLoop = pieces.some(({ origin, keys, replaced, type }) =>
    origin.kind === "unknown" ? keys.length === 0 && !replaced && type.isClass() : origin.canLoop,
  );
  return refined(UNKNOWN, at, {
    kind: "built",
    canLoop,
    isNarrowed: pieces.some(({ origin, keys }) => keys.length === 0 && origin.isNarrowed),
    ...traits,
  });
}

function mayGive({ keys, replaced, type, read }: TracedValue, { name, isRelation }: Member): boolean {
  if (keys.length > 0 || read || replaced?.includes(name)) return false;
  return tsutils.unionConstituents(type).some((one) => {
    const item = one.getNumberIndexType() ?? one;
    return item.flags & UNTYPED || item.getStringIndexType() ? !isRelation : item.getProperty(name) !== undefined;
  });
}

/** The origin after code such as `player.team = team; team.players.push(player)`. */
export function linked(origin: Origin, holdsItself: boolean): Origin {
  const known = new Map<Origin, Origin>();
  const link = (one: Origin): Origin =>
    remember(known, one, () =>
      refined(one, (member) => one.at(member).map(link), {
        canLoop: true,
        holdsItself,
        kind: one.kind === "loaded" ? "loaded" : holdsItself ? "built" : one.kind,
      }),
    );
  return link(origin);
}
