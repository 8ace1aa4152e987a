import type ts from "typescript";
import type { FieldModel, ObjectModel, OrmModel } from "../../model/types.js";
import type { Loading, QueryCall } from "./support/queries.js";

/** What an ORM says about one member of an entity. */
export interface MemberFacts {
  readonly role?: "column" | "relation";
  readonly isKey?: boolean;
  /** Left out unless true, so that manifests stay short. */
  readonly isEager?: boolean;
  /** It is never written. Lint takes it for a column that queries do not load. */
  readonly hidden?: boolean;
  /** Although it is hidden, a `Pick` that names it reads it. */
  readonly isPickable?: boolean;
  /** See `FieldModel.isLenient`. */
  readonly isLenient?: boolean;
  readonly wireKey?: string;
  /** See `FieldModel.loadedIn`. */
  readonly loadedIn?: string;
  /** The ORM writes something other than the declared value, as with a `serializer` option. It cannot be read back. */
  readonly isReplaced?: boolean;
}

/** What a serializer's decorators say about one member. */
export interface Screening {
  readonly screened?: FieldModel["screened"];
  /** Where it is certainly left out: when writing, or when reading too. The runtime decides the uncertain cases. */
  readonly withheld?: "output" | "both";
}

/** A call that tells where a value comes from. */
export interface Maker {
  /** Matches the method that is called, as `Owner.member`: `Repository.find`, for example. */
  readonly declared: RegExp;
  readonly packages?: RegExp;
  /**
   * What the call returns:
   * - `loaded`: the result of a query, which `Library.readQuery` describes;
   * - `built`: a new entity with the data of its arguments;
   * - `saved`: its argument, which is typed as an entity but may be a plain object;
   * - `same`: the object that it is called on;
   * - `fields`: a plain copy of an entity's fields;
   * - `written`: a plain copy made by the entity's `toJSON`;
   * - `selected`: the rows of an SQL statement;
   * - `then`: what its callback returns, for `query.then(callback)`.
   */
  readonly gives: "loaded" | "built" | "saved" | "same" | "fields" | "written" | "selected" | "then";
  /** A copy holds only what JSON can. */
  readonly isJson?: boolean;
  /** The row applies only if the call sets this option to `true`, as in `get({ plain: true })`. */
  readonly option?: string;
}

/** What a schema object says about the type that it describes. */
export interface SchemaFacts {
  readonly type: ts.Type;
  /** Whether it makes the type an entity. */
  readonly isEntity: boolean;
  readonly members: ReadonlyMap<string, MemberFacts>;
}

/** All that the analysis knows of one ORM or serializer. To add one, write this and list it in `index.ts`. */
export interface Library {
  readonly name: string;
  readonly packages: RegExp;
  /** Set for an ORM. Unless its rows are plain, the members that its own classes declare are bookkeeping. */
  readonly orm?: OrmModel;
  /** The export of `cyclesafe/internal` that knows the library at run time. */
  readonly adapter?: string;
  /**
   * The export of `cyclesafe/internal` that is called with the library's module, so the runtime can read its metadata.
   */
  readonly receiver?: string;
  /**
   * How to find the library's models, such as Mongoose's schemas. Generated code hands them to the runtime, which asks
   * them what is hidden.
   */
  readonly models?: {
    /** The names of the functions and classes that make a model. */
    readonly makers: readonly string[];
    /** The type of the data that a model describes: `User` for `Schema<User>`. */
    dataOf(checker: ts.TypeChecker, model: ts.Type): ts.Type | undefined;
  };
  /** Maps an internal package to the one that users import: `.prisma` to `@prisma/client`. */
  readonly reexportedBy?: Readonly<Record<string, string>>;
  /** Whether instances of the type are the ORM's entities. */
  manages?(checker: ts.TypeChecker, type: ts.Type): boolean;
  /** What its decorators say of a member. If several libraries answer, the first counts, but any can set `hidden`. */
  factsOf?(checker: ts.TypeChecker, member: ts.Declaration, type: ts.Type): MemberFacts | undefined;
  /** For a serializer: what it does to a member of `owner`, given the member's declarations, nearest first. */
  screen?(checker: ts.TypeChecker, owner: ts.Type, declarations: readonly ts.Declaration[]): Screening | undefined;
  /**
   * For a member that the ORM's types compute, and that so has no declaration: the place in the source that defines it.
   */
  declarationOf?(checker: ts.TypeChecker, member: ts.Symbol): ts.Declaration | undefined;
  /** For entities that are defined by `new Schema<T>(definition)`, and not by decorators. */
  readonly schema?: {
    readonly className: string;
    read(checker: ts.TypeChecker, type: ts.Type, definition: ts.Expression): SchemaFacts[];
  };
  /** Members that the ORM's own classes declare are bookkeeping, except these. */
  readonly dataMembers?: readonly string[];
  /** Its classes that are results of a query, and so hold data. */
  readonly resultTypes?: readonly string[];
  /** Members that the ORM adds to the type although no document holds them. */
  readonly virtualMembers?: readonly string[];
  /** The primary key when no member is declared to be one. */
  readonly defaultKey?: string;
  /** Data that the entity's type parameters declare but its class does not. */
  attributesOf?(checker: ts.TypeChecker, type: ts.Type): readonly ts.Symbol[];
  /** What a to-one wrapper stands for. */
  unwrap?(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined;
  /** What a to-many wrapper holds. */
  itemOf?(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined;
  /** Whether values of the type are wrappers that only the ORM can make. */
  isWrapper?(type: ts.Type): boolean;
  /** The part of a type that users know it by, for messages. */
  shownAs?(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined;
  /** Its classes whose instances always loop, such as a connection, and the path of that loop. */
  readonly liveTypes?: { readonly names: readonly string[]; readonly loop: string };
  /** Like `liveTypes`, but only lint reports these. One of `liveTypes` in a tagged type is a compile error too. */
  readonly reportedLiveTypes?: Library["liveTypes"];
  /** Its calls that load, build or copy entities. */
  readonly makers?: readonly Maker[];
  /** The property in which an entity keeps its data. `delete entity.field` does nothing to such an entity. */
  readonly dataProperty?: string;
  /** What a query loads, given the calls that it is made of, in order. */
  readQuery?(calls: readonly QueryCall[]): Loading;
  /** Whether queries leave the column out for a reason that is not on its declaration, such as a default scope. */
  hidesOnLoad?(program: ts.Program, field: FieldModel): boolean;
  /** Whether the entity's own `toJSON` writes something else in place of the field's value. */
  masks?(program: ts.Program, field: FieldModel): boolean;
  /** Whether its entities have data that their type lacks, which generated code would not write. */
  hasUndeclaredData?(program: ts.Program, entity: ObjectModel): boolean;
  /** The names of the types that its cycle-safe serializer gives. */
  readonly serializedTypes?: RegExp;
  /** Whether the type is of a plain copy of an entity, to which the ORM has added members. */
  isPlainCopy?(type: ts.Type): boolean;
  /**
   * Whether a value typed as an intersection with an entity's class may be no instance of that class. `startsWithClass`
   * is true for `User & Draft`, and false for `Draft & User`.
   */
  givesLookalike?(startsWithClass: boolean): boolean;
  /** Whether the entity may have a `toJSON` that the project has set, and that no type shows. */
  hasUntypedToJSON?(program: ts.Program, entity: ObjectModel): boolean;
}
