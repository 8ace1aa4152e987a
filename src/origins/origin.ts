import type ts from "typescript";
import { EVERYTHING, type Filter } from "../model/filters.js";
import { remember } from "../shared/memo.js";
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

/**
 * What is known of a value from where it was made. Its type says that a `User` can hold `posts`; its origin says
 * whether the query loaded them.
 */
export interface Origin {
  /** `loaded` by a query, `built` or saved, `parsed` from JSON, `fetched` by a library, `copied` or `caught`. */
  readonly kind: "loaded" | "built" | "parsed" | "fetched" | "copied" | "caught" | "unknown";
  readonly madeBy?: Call;
  readonly canLoop: boolean;
  /** Code such as `node.next = node` puts it into itself, so it loops even if its type is that of a tree. */
  readonly holdsItself?: boolean;
  /**
   * Set if it is no instance of its class. A `copy` comes from `toObject()` or the like, and so is no entity any more.
   */
  readonly form?: "plain" | "copy" | "proxy";
  /** Its author has chosen its members, or taken some out. */
  readonly isNarrowed?: boolean;
  /**
   * The possible origins of the member's value; none if the object lacks the member. A list and its elements share one
   * origin.
   */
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
/** A callback's argument or `req.user`: loaded by code that is out of sight. */
export const HANDED_OVER = uniform({ kind: "fetched", canLoop: true });
/** A relation of an entity of unknown origin, which may well not be loaded. */
export const MAYBE_UNLOADED = uniform({ kind: "unknown", canLoop: true });
export const COPIED = uniform({ kind: "copied", canLoop: false, form: "copy" });

export function isPlain({ form }: Origin): boolean {
  return form === "plain" || form === "copy";
}

/**
 * A copy of the origin with another `at`. Its answers are kept, so that a search knows an origin when it meets it
 * again.
 */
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

/** A value, traced to where it is made. `cond ? user : { team }` gives two: `user`, and `team` under the key "team". */
export interface TracedValue {
  /** Where it is made, or where the trail ends. */
  readonly node: ts.Node;
  readonly type: ts.Type;
  readonly origin: Origin;
  /** The properties of the literals around it, outermost first. */
  readonly keys: readonly string[];
  /** Set when it is spread: the properties that are replaced or left out. */
  readonly replaced?: readonly string[];
  /**
   * A serializer that has copied it on the way, as in `user.toJSON()`. The copy cannot loop, but may still hold a
   * secret.
   */
  readonly copiedBy?: Serializer;
  /** Only this field of it is read. */
  readonly read?: string;
}
