import type { Edge } from "../../src/model/edges.js";
import type { FieldModel, TypeId } from "../../src/model/types.js";
import type { TracedValue } from "../../src/origins/origin.js";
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
  /** What would fix it besides the remedy: any generated code, only `toPlain`, or `await`. */
  readonly fix?: "generated" | "toPlain" | "await";
}

export interface CheckOptions {
  readonly strict?: boolean;
  readonly allowBigInt?: boolean;
}

/** What is known of a sent value besides its type. */
export interface Value extends TracedValue {
  readonly audience?: Audience;
  /** It is the whole of what the sink gets: `user` in `res.json(user)`, but not in `res.json({ user })`. */
  readonly isWhole: boolean;
  /** It is spread, which copies the ORM's own property (`_doc`, `dataValues`) with all the entity's data. */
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

/** The type that has the fault. */
export function typeAtFault(root: TypeId, { path }: Fault): TypeId {
  return path.at(-1)?.to ?? root;
}
