import type { Field, ObjectType, Type } from "../../descriptors.js";
import type { Rule } from "../../libraries/library.js";
import type { Context, Mirror } from "../../withheld/context.js";
import type { PlainRenderer } from "../../write/plain-renderer.js";
import type { Converted } from "../../write/stand-in.js";
import type { Via, Walk } from "../../write/walk.js";
import type { Key } from "../json-text.js";

/*
 * The interpreter works out anew for each object which members are sent, and as what. Its answer is the same for all
 * objects of one class that have the same keys and stand in the same place, as the rows of a list do. A plan is that
 * answer, kept. Whatever has no plan is handed over, in the middle of the document.
 */

/** Where values stand: a root, a member of a plan, or the elements of a list. */
export class Place {
  readonly declared: Type;
  readonly context: Context | undefined;
  /** The generated copiers would serve it, where they can, if it had no plan. */
  readonly isCompiled: boolean;
  /** Which plans it shares with equal places. */
  shelf: Shelf | undefined = undefined;
  lastPlan: Plan | undefined = undefined;
  lastList: ListPlan | undefined = undefined;

  constructor(declared: Type, context: Context | undefined, isCompiled: boolean) {
    this.declared = declared;
    this.context = context;
    this.isCompiled = isCompiled;
  }
}

/** The plans of equal places, by their objects' keys. */
export interface Shelf {
  readonly place: Place;
  readonly plans: Map<string, Plan[]>;
}

/** The types that a value has: as its place declares it, and as the transformer has noted it. Neither is a union. */
export interface Typing {
  readonly declared: Type;
  readonly noted: Type | undefined;
}

export interface ListPlan extends Typing {
  /** Undefined if such lists are handed over. */
  readonly items: Place | undefined;
  /** It could hold itself. */
  readonly tracked: boolean;
}

/** Says which objects it is for, and how they are sent. */
export interface Plan extends Typing {
  readonly prototype: unknown;
  readonly model: unknown;
  readonly toJSON: unknown;
  readonly keys: readonly string[];
  /** Undefined if such objects are handed over. */
  readonly steps: Steps | undefined;
}

export interface Steps {
  readonly type: ObjectType;
  readonly context: Context;
  readonly tracked: boolean;
  readonly members: readonly Member[];
  /** What is sent where a loop is cut. Undefined if only the interpreter can tell. */
  readonly stub: readonly Member[] | undefined;
  /** Set if the members are read from what the serializer makes of the object. */
  readonly outline: Outline | undefined;
  /** Whether an object that has met the plan's tests is still sent this way: a class or a scope may have changed. */
  readonly holds: (value: object) => boolean;
  /** The last document in which it held. */
  checkedIn: number;
}

export interface Member {
  readonly name: string;
  readonly key: Key;
  /** Undefined if the type does not declare it. */
  readonly field: Field | undefined;
  /** Whether `nulls: "omit"` applies. */
  readonly isField: boolean;
  /** For a `ref` field, how it is written as a key. */
  readonly via: Via | undefined;
  /** A string or a Date is sent as it is, and an object by its plan. */
  readonly isOrdinary: boolean;
  /** A mask or a codec has a say, so it is read as the interpreter reads it. */
  readonly isScreened: boolean;
  /** Each can name a model for the member's value, and another one for each owner. */
  readonly inner: readonly NonNullable<Rule["inner"]>[];
  /** That of its last value. */
  place: Place;
}

/** What a serializer makes of all the objects of one plan. */
export interface Outline {
  /** The keys of its result. */
  readonly keys: readonly string[];
  readonly mirror: Mirror;
  /** Whether what it has under this key is the object's property of that name, unchanged. */
  picks(key: string): boolean;
}

export interface Outcome {
  readonly result: object;
  readonly mirror: Mirror;
  /** The target of a member that is an object. Undefined if the serializer has put another value in its place. */
  lastingTargetOf(key: string): unknown;
}

/** For a stand-in that makes a copy of each object before the walk looks at it, as class-transformer does. */
export interface Serializer {
  /** The target of a member of which it has nothing to say. */
  readonly usualTarget: unknown;
  outlineOf(converted: Converted): Outline | undefined;
  /** Whether the object is like others of its class and keys, within this document. */
  isUsual(value: object): boolean;
  apply(outline: Outline, value: object, context: Context): Outcome;
}

/** The plans of one stand-in with one set of options. */
export interface Plans {
  /** What they were made from. They are made anew once this is out of date, or undefined. */
  knowledge: object | undefined;
  roots: WeakMap<Type, Place>;
  shelves: WeakMap<Type, Shelf[]>;
}

/** What a stand-in has to tell for its objects to be planned. */
export interface Planner {
  readonly plans: Plans;
  /** The context of the root. */
  readonly context?: Context;
  /** Whether the object's class leaves its members to the walk. */
  readonly suits: (value: object) => boolean;
  readonly serializer?: Serializer;
  /** What copies a value that is handed over, if that is not the usual. */
  readonly rendererFor?: (walk: Walk) => PlainRenderer;
}
