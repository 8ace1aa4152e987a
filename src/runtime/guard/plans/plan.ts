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
  /** Without plans, `copyAny` and the generated copiers would serve it, and not the interpreter alone. */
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

/** It is for the objects that have this prototype, these types and these keys in this order. */
export interface Plan extends Typing {
  readonly prototype: unknown;
  readonly model: unknown;
  readonly toJSON: unknown;
  readonly keys: readonly string[];
  /** Undefined if such objects are handed over. */
  readonly steps: Steps | undefined;
}

/** How the objects of a plan are sent. */
export interface Steps {
  readonly type: ObjectType;
  readonly context: Context;
  readonly tracked: boolean;
  readonly members: readonly Member[];
  /** What is sent where a loop is cut. Undefined if only the interpreter can tell. */
  readonly stub: readonly Member[] | undefined;
  /** Set if the members are read from what the serializer makes of the object. */
  readonly outline: Outline | undefined;
  /** Whether the ORMs still hide and mask the same members. */
  readonly hasSameRules: () => boolean;
  /** The number of the last document in which the plan was found to be up to date. */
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
  /** No codec and no `ref` applies: a string or a Date in it is sent as it is, and an object by its own plan. */
  readonly isSentAsIs: boolean;
  /** A mask or a codec has a say, so it is read as the interpreter reads it. */
  readonly isScreened: boolean;
  /** From `@Type` or an embedded column: each gives the class whose rules hold for the member's value. */
  readonly inner: readonly NonNullable<Rule["inner"]>[];
  /** Where its last value stood. `placeOf` replaces it when `@Type` names another class. */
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

/** What a serializer has made of one object. */
export interface Outcome {
  readonly result: object;
  readonly mirror: Mirror;
  /** The target of a member that is an object. Undefined if the serializer has put another value in its place. */
  lastingTargetOf(key: string): unknown;
}

/**
 * For a stand-in that makes a copy of each object before the walk looks at it, as class-transformer does. A target is
 * what it knows of a value from that value's holder, such as the class that `@Type` names.
 */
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
  /** False for a class that the stand-in treats in its own way, as `JSON.stringify` does one with a `toJSON`. */
  readonly suits: (value: object) => boolean;
  readonly serializer?: Serializer;
  /** What copies a value that is handed over, if that is not the usual. */
  readonly rendererFor?: (walk: Walk) => PlainRenderer;
}
