import type { AnyOptions, CyclePolicy, Settings } from "../shared/options.js";

/** A type as generated code describes it. Descriptors refer to each other directly, loops included. */
export type Type =
  ScalarType | LiteralType | AnyType | ListType | TupleType | MapType | UnionType | ObjectType | ConvertedType;

interface BaseType {
  /** As the source names it. */
  readonly name: string;
  /** What `@serializable` says. */
  readonly cycles?: CyclePolicy;
  readonly wireName?: string;
  readonly namespace?: string;
  /** For the root of a call: the project's config with the tag's policy laid over it. */
  readonly defaults?: AnyOptions;
  /** For the root of a call: `strictNullChecks` is off, so null is a value of every type. */
  readonly looseNulls?: boolean;
  /** Which of the platform's classes reading has to make, where the kind does not say: `Buffer`, `Int8Array`, `URL`. */
  readonly platformClass?: string;
  /** `defaults`, once they have been completed. */
  settings?: Settings;
  /** The copy of the runtime that its generated functions were linked to. */
  readonly runtime?: object;
}

export interface ScalarType extends BaseType {
  readonly kind: "string" | "number" | "boolean" | "bigint" | "null" | "undefined" | "date" | "bytes";
  /** The name that `Xsd<…>` gives it. */
  readonly xsd?: string;
  /** What the text of a template literal type's value, or of a bigint literal, has to match. */
  readonly pattern?: RegExp;
}

export interface LiteralType extends BaseType {
  readonly kind: "literal";
  readonly value: string | number | boolean;
  readonly enumMember?: { readonly enumName: string; readonly name: string };
  /** Its enum gives each member a bit of its own, or 0. */
  readonly isBit?: boolean;
}

export interface AnyType extends BaseType {
  readonly kind: "any";
}

export interface ListType extends BaseType {
  readonly kind: "list";
  /** `collection` is an ORM's to-many wrapper, and `rows` an iterable given to `stringifyStream`. */
  readonly container: "array" | "set" | "collection" | "rows";
  readonly item: Type;
  /** It can hold itself with no object in between. */
  readonly tracked?: boolean;
}

export interface TupleType extends BaseType {
  readonly kind: "tuple";
  readonly items: readonly Type[];
  readonly minLength: number;
  /** The index in `items` of the `...rest` element. */
  readonly restAt?: number;
  readonly tracked?: boolean;
}

export interface MapType extends BaseType {
  readonly kind: "map";
  readonly key: Type;
  readonly value: Type;
  /** How the declared keys make it written. Undefined when only the keys themselves can tell. */
  readonly form?: "object" | "pairs";
  readonly tracked?: boolean;
}

/** Chooses the type to write a value as. Generated code supplies it, so bundles without such types lack it. */
export type Picker = (candidates: readonly Type[], value: unknown) => Type | undefined;

export interface UnionType extends BaseType {
  readonly kind: "union";
  /** With `null` and `undefined` last. */
  readonly members: readonly Type[];
  /** Absent when writing can take every value for the first member. */
  readonly pick?: Picker;
}

export interface ObjectType extends BaseType {
  readonly kind: "object";
  /** Those that are written or read, in order. */
  readonly fields: readonly Field[];
  /** Names of the declared fields that are neither written nor read. */
  readonly excluded?: readonly string[];
  /** Names of the fields that stay out under whatever type an object is written, and even of its own `toJSON`. */
  readonly withheld?: readonly string[];
  /** Names of the properties that `opt-in` leaves out. They stay out under another type too. */
  readonly optedOut?: readonly string[];
  /** Those of `withheld` that only a serializer's decorator withholds, and that its options can bring back. */
  readonly decorated?: readonly string[];
  /** Under `guard`, undeclared members are sent, but not those of this type, which is `opt-in`. */
  readonly isClosed?: boolean;
  /** Under `guard`: `User` for `Pick<User, "id">`. The value may still be a whole user, whose tags then apply. */
  readonly sources?: readonly ObjectType[];
  /** Some field has `models`, or is `masked`. */
  readonly hasModels?: boolean;
  /** The value type of the index signature. */
  readonly index?: Type;
  /** The keys that `index` covers, unless it covers all. */
  readonly indexKeys?: RegExp;
  /** For reading: each index signature with exactly its keys, where the two above say less. */
  readonly signatures?: readonly Signature[];
  /** Whether `index` can lead back to this type. */
  readonly indexLoops?: boolean;
  readonly tracked?: boolean;
  readonly class?: ClassHandle;
  /** The built-in `Error`, or a library's subclass of it. */
  readonly isError?: boolean;
  /** One of the project's own types that extends `Error`. */
  readonly extendsError?: boolean;
  /** Its values are written as the subclass that they are, tagged or not. */
  readonly asSubclass?: boolean;
  /** Its values are written by their fields, since their `toJSON` or codec has been called already. */
  readonly unconverted?: boolean;
  readonly abstract?: boolean;
  readonly anonymous?: boolean;
  /** What its ORM leaves in place of an entity that is not loaded: `{"id":1}` or `1`. */
  readonly unloadedAs?: "key" | "bare";
  /** Its ORM can leave out any field but the key. */
  readonly leavesGaps?: boolean;
  /** `Tree<number>` and an alias of it each have a descriptor. Both point to the same one here. */
  readonly sameAs?: Type;
  /** Every declared subtype, indirect ones too. Each is an object type, or converted from one. */
  readonly subtypes?: readonly Type[];
  readonly pick?: Picker;
  /** Its `$type`, if another type lists it as a subtype. */
  readonly discriminator?: string;
  /** The key that `discriminator=` puts in the place of `$type`, on the base and on each subtype. */
  readonly discriminatorKey?: string;
  /** The discriminator is written as a number. */
  readonly isNumbered?: boolean;
  /** The nearest base class or interface. Like the next two, it is present only where XML needs it. */
  readonly base?: Type;
  readonly typeArguments?: readonly Type[];
  /** For a library's view of a type, such as `Pick<Order, "id">`, that type. */
  readonly viewOf?: Type;
}

export interface Signature {
  /** Undefined if it covers all keys. */
  readonly keys?: RegExp;
  readonly type: Type;
}

export interface Field {
  /** The property, with its `#` if it has one. */
  readonly name: string;
  /** Its key on the wire. */
  readonly key: string;
  readonly type: Type;
  readonly optional?: boolean;
  /** It only marks its type for the compiler, as `__brand` does, so values can lack it. */
  readonly isBrand?: boolean;
  /** The name of the enum member that is its key, as in `Record<Day, number>`. */
  readonly enumKey?: string;
  readonly only?: "output" | "input";
  readonly isKey?: boolean;
  readonly ref?: "object" | "bare";
  /** Its declared type can lead back to its owner. */
  readonly loops?: boolean;
  /** The `relations` option applies to it; `"keys"` drops one whose target has no key. */
  readonly relation?: "keyed" | "keyless";
  /** It may not have been loaded, so a document can lack it. */
  readonly unloadable?: boolean;
  /** Tagged `include`, which beats whatever would withhold it. */
  readonly included?: boolean;
  /** The classes and schemas that it comes from, besides its owner's class. Their rules hold for a plain copy. */
  readonly models?: readonly Handle<BoundModel>[];
  /** A `Pick` names it, so it is read although a model hides it. */
  readonly picked?: boolean;
  /** A decorator replaces its value, so it is not sent unless that decorator is found. */
  readonly masked?: boolean;
  /** A library's error declares it. It is sent only where the declared type names it. */
  readonly foreign?: boolean;
  /** A getter, a setter or both, and not a data property. */
  readonly accessor?: boolean;
  /** For a `#private` field, the class that declares it. */
  readonly privateTo?: ClassHandle;
  /** The property that holds a lazy relation once it is loaded. Reading the field itself would query. */
  readonly loadedIn?: string;
  /** Its place among the elements in XML. */
  readonly order?: number;
  /** The value of a member that a renderer adds, and that the object itself does not have. */
  readonly given?: unknown;
}

/** Written as what its codec, or else its own `toJSON`, returns. */
export interface ConvertedType extends BaseType {
  readonly kind: "converted";
  readonly codec?: CodecHandle;
  /** The same type without the conversion. */
  readonly source: Type;
  readonly result: Type;
}

/** Generated code imports no user code. Each class and codec fills in its handle when its own file loads. */
export interface Handle<Value> {
  /** The same in every package that refers to it. */
  readonly id: string;
  readonly name: string;
  value?: Value;
}

export interface ClassHandle extends Handle<BoundClass> {
  /** Ids of its base classes. */
  readonly bases?: readonly string[];
  /** What its instances are written as where nothing is declared. */
  readonly type?: Type;
  readonly annotated?: boolean;
  /** Another build emits it, which may not have used cyclesafe. */
  readonly foreign?: boolean;
}

/** A class, or the schema in `model`. */
export interface BoundModel {
  readonly model?: object;
}

export interface BoundClass extends BoundModel {
  readonly handle: ClassHandle;
  readonly constructor: new () => object;
  /** The `toJSON` that it was given. */
  toJSON?: object;
  /** Whether its constructor freezes or seals, as the first instance that was read shows. Asking each is slow. */
  locks?: boolean;
  readonly privates?: Readonly<Record<string, PrivateAccess>>;
}

export interface PrivateAccess {
  readonly get?: (instance: object) => unknown;
  readonly set?: (instance: object, value: unknown) => void;
}

export interface Codec {
  encode(value: unknown): unknown;
  decode(wire: unknown): unknown;
}

export type CodecHandle = Handle<() => Codec>;
