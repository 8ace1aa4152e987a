import type { Field, ObjectType, Type } from "../descriptors.js";
import type { Segment } from "../failure.js";
import type { OrmAdapter } from "../libraries/library.js";
import type { Context } from "../withheld/context.js";
import type { Screen } from "../withheld/screen.js";
import type { Leaf, Shape } from "./values.js";
import type { Extent, Via } from "./walk.js";

/** Where a value goes. */
export interface Slot {
  /** The type that is declared there. */
  declared: Type;
  /** Undefined for an element and for the root. */
  key?: string;
  field?: Field;
  /** Whether `nulls: "omit"` applies: to fields, but not to the entries of a dictionary. */
  isField: boolean;
  via: Via;
  /** How many more relations may be followed from here. The walk knows it for a slot that no frame encloses. */
  hops?: number;
  /** The frame's current member, as a step in a path. */
  segment?: Segment;
  context?: Context | undefined;
  /** For a root that is the result of a `toJSON`, the object that gave it. */
  converted?: object;
}

/** An object or list, with the type to write it as. */
export interface Container {
  /** For a value that is not what was declared, this can be of any kind. */
  readonly type: Type;
  readonly value: object;
  /** The object that `value` was converted from, or `value` itself. */
  readonly identity: object;
  readonly shape: Shape;
  readonly orm: OrmAdapter | undefined;
  /** What its holder knows of it. In a frame, this is the current member's. */
  context?: Context | undefined;
}

/** An object or list that is being written. It is also the slot of its current member. */
export interface Frame extends Slot, Container {
  /** The slot that it is written into: the enclosing frame, or the root's. */
  readonly parent: Slot | Frame;
  readonly isList: boolean;
  readonly extent: Extent;
  /** Its `$id`, or 0. */
  readonly id: number;
  readonly fields: readonly Field[];
  /** What follows the fields: the elements of a list, or else keys. */
  readonly rest: readonly unknown[];
  /** For an object whose declared type does not alone decide what it sends. */
  readonly screen: Screen | undefined;
  /** The fields that `JSON.stringify` would not see: inherited or not enumerable. */
  readonly unlisted: readonly string[];
  /** For a list or Map: the context of each element. */
  readonly contextOf: ((element: unknown, at: number | string) => Context) | undefined;
  /** What `Walk.lists` held for this list before. */
  readonly outerGuards: number | undefined;
  next: number;
}

/** An output format. The interpreter decides what is written, and the renderer how. */
export interface Renderer {
  leaf(slot: Slot, value: Leaf): void;
  reference(slot: Slot, id: number, type: Type): void;
  open(frame: Frame): void;
  close(frame: Frame): void;
  /** Whether the format keeps this value, such as an ObjectId, as a leaf in place of its `toJSON`. */
  keeps?(value: object): boolean;
  /** The fields of an object in the format's own order, with any that the format kept when it read the object. */
  fieldsOf?(type: ObjectType, value: object): readonly Field[];
  /** Whether values of this type get ids, where that is not for the policy to say. */
  identifies?(type: Type, isList: boolean): boolean;
  /** Writes every Map as a list of pairs. */
  readonly pairsOnly?: true;
  /** It writes a subtype's name as a member. Under `discriminator=kind`, that replaces the field `kind`. */
  readonly hasDiscriminators?: true;
}
