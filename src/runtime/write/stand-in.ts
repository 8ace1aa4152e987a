import type { Settings } from "../../shared/options.js";
import type { Field, ObjectType, Type } from "../descriptors.js";
import type { OrmAdapter } from "../libraries/library.js";
import type { Context } from "../withheld/context.js";
import type { Conversion } from "../withheld/to-json.js";
import type { Leaf } from "./values.js";

/** An object on its way to a conversion. */
export interface Converted {
  readonly value: object;
  readonly orm: OrmAdapter | undefined;
  /** What it is written as without the conversion. */
  readonly source: Type;
  readonly context: Context | undefined;
  /** For a `toJSON`. */
  readonly args: unknown[];
}

/**
 * Another serializer whose place a walk takes. Such a walk copies what that serializer would send, declared or not,
 * and uses types only to cut loops, apply tags and withhold.
 */
export interface StandIn {
  /** Whether the value goes into the copy as it is. */
  keeps(value: object, declared: Type, mayConvert: boolean): boolean;
  leaf(value: Leaf, walk: { readonly settings: Settings }): unknown;
  /** The type whose tags apply to the value, where `declared` is not the best that is known. */
  refine(declared: Type, value: object): Type;
  converts(value: object, orm: OrmAdapter | undefined): boolean;
  convert(converted: Converted): Conversion | undefined;
  /** The fields that the serializer would not see, and the keys that it would see besides the fields. */
  membersOf(type: ObjectType, value: object, context: Context | undefined): Members;
  /** Whether the object has just what its type declares, so that generated code can copy it. */
  isAsDeclared(type: ObjectType, value: object): boolean;
}

export interface Members {
  /** The type's fields, if the serializer gives some of them another key. */
  readonly fields?: readonly Field[];
  readonly unlisted: readonly string[];
  readonly rest: readonly string[];
}
