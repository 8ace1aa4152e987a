/* The tree that a format hands to `bind`. The format knows only syntax; `bind` validates it and builds the objects. */
import type { ObjectType, Type } from "../../descriptors.js";
import type { Keys } from "./keys.js";

/** A Date, a bigint and bytes can also be given as their text: ISO 8601, digits and base64. */
export type Leaf = null | string | number | boolean | bigint | Date | Uint8Array | Numeral;

export type Node = Leaf | Branch | Reference | Deferred;

/** A whole number that is too long to be sure that a `number` holds it. */
export class Numeral {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** A node that references can lead to. */
export type Target = Branch | Deferred;

/** An object or a dictionary, or without `keys` a list. A Map can be either: as a list it holds lists of two. */
export class Branch {
  /** Set on the nodes of `Document.targets`. */
  id: string | undefined = undefined;
  /** Where it starts, in whatever unit `Document.locate` takes. */
  at = -1;
  /** For `bind` alone: what the node was read as. */
  read: unknown = undefined;
  readonly keys: Keys | undefined;
  readonly values: readonly Node[];
  /** Selects among declared subtypes. */
  typeName: string | undefined = undefined;
  /** The `$type` that gave `typeName`, for a type that declares it as a field. */
  typeMark: Node | undefined = undefined;

  constructor(keys: Keys | undefined, values: readonly Node[]) {
    this.keys = keys;
    this.values = values;
  }
}

/** Stands for the node with this id, which can come before or after it, and can be a leaf. */
export class Reference {
  readonly id: string;
  readonly at: number;

  constructor(id: string, at = -1) {
    this.id = id;
    this.at = at;
  }
}

/** The reason why a node cannot be of a type, for cases where "expected … but found …" would not explain it. */
export class Refusal {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

/** A node whose form only the declared type can tell, such as an XML element. */
export abstract class Deferred {
  /** These three are as in `Branch`. */
  id: string | undefined = undefined;
  at = -1;
  read: unknown = undefined;

  /**
   * Interprets the node, one level deep, as a value of `type`. If it cannot be one, give it as it is and `bind` refuses
   * it. `type` is never a union or converted: for a union `declared`, each member is asked in turn. It can be called
   * more than once. A `Failure` that it throws ends the reading, at this node's path.
   */
  abstract as(type: Type, declared: Type): Leaf | Branch | Refusal;
}

export interface Document {
  readonly root: Node;
  /** Every node that has an id, whether or not a declared field leads to it. The format refuses duplicates. */
  readonly targets: { get(id: string): Target | undefined };
  /** Jackson's conventions: a bare id stands for its object, and a number of milliseconds for a date. */
  readonly isJackson?: boolean;
  /** A required member that can be null, and is absent, is null. */
  readonly omitsNulls?: boolean;
  /** Words such as `line 3, column 7`, which errors then carry. */
  locate?(at: number): string;
  /** Under `unknownKeys: "keep"`, makes `Kept.elements` of these members. Without it they are read as `any`. */
  keep?(owner: Branch, unknown: readonly number[], type: ObjectType): unknown;
}
