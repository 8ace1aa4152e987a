import type ts from "typescript";
import { remember } from "../shared/memo.js";
import { EVERYTHING, type Filter } from "../model/filters.js";
import type { Serializer } from "../sinks/serializers.js";
import type { Call } from "../sinks/syntax.js";

/** A member of an object, with what its ORM says of it. */
export interface Member {
  readonly name: string;
  readonly isRelation?: boolean;
  readonly isHidden?: boolean;
  readonly isEager?: boolean;
  /** The names of the types that a relation holds. */
  readonly holds?: readonly string[];
}

/** What is known of a value from where it was made. Its type says what it can hold, and this says what it does. */
export interface Origin {
  /** `loaded` by a query, `built` or saved, `parsed` from JSON, `fetched` by a library, `copied` or `caught`. */
  readonly kind: "loaded" | "built" | "parsed" | "fetched" | "copied" | "caught" | "unknown";
  readonly madeBy?: Call;
  readonly canLoop: boolean;
  /** Code puts it into itself, so it loops even if its type is that of a tree. */
  readonly holdsItself?: boolean;
  /** It is no instance of its class. A `copy` was asked of its ORM, and so is no entity either. */
  readonly form?: "plain" | "copy" | "proxy";
  /** Its author has chosen its members, or taken some out. */
  readonly isNarrowed?: boolean;
  /** Where the member's value can come from. Empty if the object lacks it. The elements of a list share its origin. */
  at(member: Member): readonly Origin[];
}

/** An origin that is the same at any depth. */
export function uniform(traits: Omit<Origin, "at">): Origin {
  const all: Origin[] = [{ at: () => all, ...traits }];
  return all[0] as Origin;
}

export const UNKNOWN = uniform({ kind: "unknown", canLoop: true });
export const PARSED = uniform({ kind: "parsed", canLoop: false, form: "plain" });
export const FETCHED = uniform({ kind: "fetched", canLoop: false });
/** What a callback or `req.user` is given was loaded by code that is out of sight. */
export const HANDED_OVER = uniform({ kind: "fetched", canLoop: true });
/** A relation of an entity of unknown origin, which may well not be loaded. */
export const DOUBTFUL = uniform({ kind: "unknown", canLoop: true });
export const COPIED = uniform({ kind: "copied", canLoop: false, form: "copy" });

export function isPlain({ form }: Origin): boolean {
  return form === "plain" || form === "copy";
}

/** The origin with other answers for some members. Each is computed once, so that a search can tell where it has been. */
export function refined(origin: Origin, at: Origin["at"], traits?: Partial<Omit<Origin, "at">>): Origin {
  const known = new Map<string, readonly Origin[]>();
  return {
    ...origin,
    ...traits,
    at: (member) =>
      remember(known, `${member.name} ${String(member.isHidden)} ${String(member.isRelation)}`, () => at(member)),
  };
}

export function filtered(origin: Origin, filter: Filter): Origin {
  if (filter === EVERYTHING) return origin;
  return refined(
    origin,
    (member) => {
      const inner = filter.at(member.name);
      return inner ? origin.at(member).map((one) => filtered(one, inner)) : [];
    },
    { isNarrowed: true },
  );
}

/** One of the values that make up what an expression gives. */
export interface Source {
  /** Where it is made, or where the trail ends. */
  readonly node: ts.Node;
  readonly type: ts.Type;
  readonly origin: Origin;
  /** The properties of the literals around it, outermost first. */
  readonly keys: readonly string[];
  /** Set when it is spread: the properties that are replaced or left out. */
  readonly replaced?: readonly string[];
  /** A serializer that has copied it on the way. Only what that kept can still go wrong: a secret. */
  readonly copiedBy?: Serializer;
  /** Only this field of it is read. */
  readonly read?: string;
}
