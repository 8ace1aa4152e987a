import type ts from "typescript";
import type { OrmName } from "../../model/types.js";

/** What an ORM says about one member of an entity. */
export interface MemberFacts {
  readonly role?: "column" | "relation";
  readonly isKey?: boolean;
  readonly hidden?: boolean;
  readonly wireKey?: string;
  /** See `FieldModel.loadedIn`. */
  readonly loadedIn?: string;
  /** The ORM's adapter gives something else than the declared value, which cannot be read back. */
  readonly isReplaced?: boolean;
}

/** What a schema object says about the type that it describes. */
export interface SchemaFacts {
  readonly type: ts.Type;
  /** Whether it makes the type an entity. */
  readonly isEntity: boolean;
  readonly members: ReadonlyMap<string, MemberFacts>;
}

/** What analysis needs to know about one ORM. To add one, write this and list it in `index.ts`. */
export interface Orm {
  readonly name: OrmName;
  readonly packages: RegExp;
  /** Its rows are plain objects, so nothing that its packages declare is bookkeeping. */
  readonly givesPlainRows?: boolean;
  /** The export of `cyclesafe/internal` that reads its objects at run time, if they are not plain. */
  readonly adapter?: string;
  /** Whether instances of the type are the ORM's entities. */
  manages(checker: ts.TypeChecker, type: ts.Type): boolean;
  factsOf?(checker: ts.TypeChecker, member: ts.Declaration, type: ts.Type): MemberFacts | undefined;
  /** Where the source defines a member that the ORM's types compute, and so leave without a declaration. */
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
}
