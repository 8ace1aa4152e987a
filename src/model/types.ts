import type { CyclePolicy } from "../shared/options.js";
import type { Place } from "./problem.js";

/** Models refer to each other by id, so a graph with loops is still plain data. */
export type TypeId = number;

export interface TypeGraph {
  get(id: TypeId): TypeModel;
}

export interface IdentifiedGraph extends TypeGraph {
  /** One id for all that name the same type, as `Tree<number>` and an alias of it do. */
  identityOf(id: TypeId): TypeId;
}

export type TypeModel =
  | PrimitiveModel
  | LiteralModel
  | BuiltinModel
  | DynamicModel
  | ListModel
  | TupleModel
  | MapModel
  | UnionModel
  | ObjectModel
  | ConvertedModel
  | OpaqueModel;

interface BaseModel {
  /** For messages and generated identifiers; not unique. */
  readonly name: string;
  /** Present when the type is `@serializable`, by tag or by config. */
  readonly annotation?: Annotation;
  /** Which of the platform's classes it is, where the kind does not say: `Buffer`, `Int8Array`, `URL`. */
  readonly platformClass?: string;
}

export interface Annotation {
  readonly cycles?: CyclePolicy;
  readonly wireName?: string;
  readonly namespace?: string;
}

export type Primitive = "string" | "number" | "boolean" | "bigint" | "null" | "undefined";

export interface PrimitiveModel extends BaseModel {
  readonly kind: "primitive";
  readonly primitive: Primitive;
  /** The name that `Xsd<…>` gives it. */
  readonly xsd?: string;
  /** A regular expression for the whole text of a template literal type's values, or of a bigint literal. */
  readonly pattern?: string;
}

export interface LiteralModel extends BaseModel {
  readonly kind: "literal";
  readonly value: string | number | boolean;
  readonly enumMember?: { readonly enumName: string; readonly name: string };
  /** Each member of its enum is initialized to a single bit or to 0, so values can be combined as flags. */
  readonly isBit?: boolean;
}

export interface BuiltinModel extends BaseModel {
  readonly kind: "builtin";
  readonly builtin: "date" | "bytes" | "error";
  /** What a library's error declares besides `name`, `message` and `cause`. */
  readonly fields?: readonly FieldModel[];
}

/** Only the value can tell what it is. */
export interface DynamicModel extends BaseModel {
  readonly kind: "dynamic";
  readonly reason: "any" | "type-parameter";
  readonly constraint?: TypeId;
}

export interface ListModel extends BaseModel {
  readonly kind: "list";
  /**
   * `collection` is an ORM's to-many wrapper. `iterable` and `async-iterable` are used up by being written, so they are
   * refused everywhere but at the root of a stream, where they become `rows`.
   */
  readonly container: "array" | "set" | "collection" | "iterable" | "async-iterable" | "rows";
  readonly item: TypeId;
}

export interface TupleModel extends BaseModel {
  readonly kind: "tuple";
  readonly items: readonly TypeId[];
  readonly minLength: number;
  /** The index in `items` of the `...rest` element. */
  readonly restAt?: number;
}

export interface MapModel extends BaseModel {
  readonly kind: "map";
  readonly key: TypeId;
  readonly value: TypeId;
}

export interface UnionModel extends BaseModel {
  readonly kind: "union";
  readonly members: readonly TypeId[];
}

/** How the entities of one ORM behave. */
export interface OrmModel {
  readonly name: string;
  /** Its rows are plain objects. */
  readonly givesPlainRows?: boolean;
  /** What reading cannot make, because only the ORM can: any entity, or just stubs (entities with only their key). */
  readonly makes?: "entities" | "stubs";
  /** What stands in place of an entity that is not loaded: `{"id":1}` or `1`. */
  readonly unloadedAs?: "key" | "bare";
  /** An entity can lack any field but its key, whatever its type says. */
  readonly leavesGaps?: boolean;
  /** It sets the inverse side of each relation, so that even what a query loads can loop. */
  readonly linksBothSides?: boolean;
  /** A query loads its hidden fields like any others. */
  readonly loadsHidden?: boolean;
  /** Its own `toJSON` cuts loops and converts values. */
  readonly writesItself?: boolean;
  /** Its `toJSON` copies an included entity without calling that entity's `toJSON`. */
  readonly skipsNestedToJSON?: boolean;
  /** For messages: what native JSON sends of an entity. */
  readonly exposes?: string;
  /** For messages: the ORM's internals that are sent in place of the data when an entity's `toJSON` is not called. */
  readonly internals?: string;
}

export interface ObjectModel extends BaseModel {
  readonly kind: "object";
  /** Every data member, written or not: lint needs those that native `JSON.stringify` would see. */
  readonly fields: readonly FieldModel[];
  /** The value type of the index signature. */
  readonly index?: TypeId;
  /** A regular expression for the keys that the index signature covers, unless it covers all. */
  readonly indexKeys?: string;
  /** Each index signature by itself, if there are several or one has a template as its key. Writing goes by `index` alone. */
  readonly signatures?: readonly SignatureModel[];
  /** Has no declared name: an object literal, a type literal or a mapped type. */
  readonly anonymous: boolean;
  /** It is the type of an object literal, whose values are fresh objects. */
  readonly isLiteral?: boolean;
  readonly extendsError?: boolean;
  readonly class?: ClassModel;
  /** An instance of a subclass is written with the subclass's fields, as its own `toJSON` would write it. */
  readonly asSubclass?: boolean;
  /**
   * It is written by its fields, with no further `toJSON` or codec. True of the `source` of a converted type, and of
   * what a `toJSON` returned.
   */
  readonly unconverted?: boolean;
  /** The ORM that manages instances of this type. */
  readonly orm?: OrmModel;
  /** The nearest base class or interface. */
  readonly base?: TypeId;
  /** The arguments of a generic type, which are part of its name in XML. */
  readonly typeArguments?: readonly TypeId[];
  /** For a library's view of a type, such as `Pick<Order, "id">`, that type. */
  readonly viewOf?: TypeId;
  readonly subtypes: readonly TypeId[];
  /** The `$type` of a type that another lists in `subtypes=`. */
  readonly discriminator?: string;
  /** The key that `discriminator=` puts in the place of `$type`, on the base and on each subtype. */
  readonly discriminatorKey?: string;
  /** The discriminator is written as a number. */
  readonly isNumbered?: boolean;
  readonly place?: Place;
}

export interface SignatureModel {
  /** A regular expression for its keys, unless it covers all. */
  readonly keys?: string;
  readonly type: TypeId;
}

export interface ClassModel {
  /** The same in a package's source and in its declaration files. */
  readonly id: string;
  readonly name: string;
  /** Ids of its base classes, nearest first. */
  readonly bases: readonly string[];
  readonly abstract: boolean;
  /** It or a base class is annotated, so instances have the generated `toJSON` unless they have their own. */
  readonly generatedToJSON: boolean;
}

export interface FieldModel {
  /** The property, with its `#` if it has one. */
  readonly name: string;
  readonly wireKey: string;
  readonly type: TypeId;
  readonly optional: boolean;
  /** It only marks its type for the compiler, as `__brand` does, so values can lack it. */
  readonly isBrand?: boolean;
  /** The name of the enum member that is its key, as in `Record<Day, number>`. */
  readonly enumKey?: string;
  /** How the value is stored. Native `JSON.stringify` and spreads see only a `property`. */
  readonly storage: "property" | "getter" | "accessor" | "private";
  /** For a `#private` field, the id of the class that declares it. */
  readonly privateTo?: string;
  /**
   * Why generated code neither writes nor reads the field:
   * - `ignored`: by a tag;
   * - `hidden`: by its ORM;
   * - `withheld`: by a serializer's decorator;
   * - `omitted`: by `Omit` of a type with an index signature;
   * - `not-included`: it needs an `include` tag, as a getter, a `#private` field or a field under `opt-in` does.
   */
  readonly excluded?: "ignored" | "hidden" | "withheld" | "omitted" | "not-included";
  /** What another serializer does with it: `@Exclude` drops it, and `@Transform` masks it. */
  readonly screened?: "dropped" | "masked";
  /** Tagged `include`, which also beats what an ORM hides at run time. */
  readonly included: boolean;
  readonly only?: "output" | "input";
  readonly isKey: boolean;
  readonly ref?: "object" | "bare";
  readonly acyclic: boolean;
  /** Its place among the elements in XML. */
  readonly order?: number;
  /** What the ORM declares the field to be. */
  readonly role?: "column" | "relation";
  /** Its ORM hides it, whatever tags it has. */
  readonly isHiddenByLibrary?: boolean;
  /** A relation that a query loads without being asked to. */
  readonly isEager?: boolean;
  /** The property that holds a lazy relation once it is loaded. `type` is then what the promise gives. */
  readonly loadedIn?: string;
  /**
   * The user did not choose its type, as with a member that an ORM adds. So a part that cannot be written is no compile
   * error.
   */
  readonly isLenient?: boolean;
  /** Has a `@serialize` tag, or options from the config. */
  readonly hasOptions: boolean;
  /** The name of the class or interface that declares it. */
  readonly declaredBy?: string;
  readonly place?: Place;
}

/** Written as what its own `toJSON`, or a codec, returns. */
export interface ConvertedModel extends BaseModel {
  readonly kind: "converted";
  readonly codec?: CodecModel;
  /** The same type without the conversion. */
  readonly source: TypeId;
  readonly result: TypeId;
}

export interface CodecModel {
  readonly id: string;
  readonly name: string;
  /** The file whose tag names it, or that the config takes it from. That file hands it to the runtime. */
  readonly namedIn: string;
}

/** Has no written form. */
export interface OpaqueModel extends BaseModel {
  readonly kind: "opaque";
  readonly reason: "function" | "symbol" | "promise" | "hidden-state" | "live-object";
  /** What a promise gives. */
  readonly awaited?: TypeId;
  /** For a library type known to loop, the way round, such as `socket → parser → socket`. */
  readonly knownLoop?: string;
}
