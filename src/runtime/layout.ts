import type { Field, ObjectType, Type } from "./descriptors.js";

/** An object type with plain fields only, which the fast path can write one after another. */
export interface Struct extends ObjectType {
  layout: Layout;
  /** See `listed`. */
  order: readonly string[];
  hasUnlisted?: boolean;
}

/** The type's layout, if it is a struct. A changed copy of a struct's descriptor is none. */
export function layoutOf(type: Type): Layout | undefined {
  const { layout } = type as Partial<Struct>;
  return layout?.type === type ? layout : undefined;
}

/** Text such as `"email":`, ready to be stored in the buffer eight characters at a time. */
export interface StoredKey {
  /** The property that it belongs to. */
  readonly name: string;
  readonly length: number;
  readonly first: number;
  readonly second: number;
  readonly rest: readonly number[];
}

/** No value has this as its `constructor`. */
const NO_CLASS = {};

/** What the fast path keeps about a struct. Descriptors come in many shapes, which engines read slowly; layouts have one. */
export class Layout {
  readonly type: Struct;
  readonly tracked: boolean;
  /** The class of the last value that was admitted, and its `toJSON`. */
  admitted: unknown = NO_CLASS;
  admittedToJSON: unknown = undefined;
  /** One for each of the type's fields. Like the next two, they are filled in when the first value is met. */
  keys: readonly StoredKey[] = [];
  /** `"$type":"Circle",` for a subtype. */
  typeMember: StoredKey | undefined = undefined;
  /** The fields that stand for an object where its loop is cut. */
  keyFields: readonly KeyField[] = [];

  constructor(type: Struct) {
    this.type = type;
    this.tracked = type.tracked === true;
  }

  remember(constructor: unknown = NO_CLASS, toJSON?: unknown): void {
    this.admitted = constructor;
    this.admittedToJSON = toJSON;
  }
}

export interface KeyField {
  readonly field: Field;
  readonly key: StoredKey;
  /** A string or a number in it is written as it is, with no codec. */
  readonly isScalar: boolean;
  readonly isPrivate: boolean;
}
