import type { Field } from "../descriptors.js";
import { forgetLearned } from "../registry.js";

/** What a library's own serializer does with one member. */
export interface Rule {
  /** It is never sent, and with `both` never read either. */
  readonly hidden?: "output" | "both";
  /** What is sent in place of its value. */
  readonly mask?: (value: unknown, owner: object) => unknown;
  /** The mask also gives a value to a member that has none. */
  readonly computes?: boolean;
  /** The mask does not apply where a view declares which fields of this relation to send. */
  readonly yieldsToView?: boolean;
  /** The key under which the library writes it. */
  readonly alias?: string;
  /** It applies to entities only, and not to a plain copy such as `{ ...entity }`. */
  readonly sparesCopies?: boolean;
  /** The model whose rules hold for the member's value, even if that is a plain object. */
  readonly inner?: (owner: object) => object | undefined;
  /** `inner` can give another model for each owner. */
  readonly innerVaries?: boolean;
}

/** The rules of one model: a class or a schema. */
export interface Rules {
  /** They are a serializer's and not an ORM's, so a stand-in for that serializer applies them itself. */
  readonly ofSerializer?: boolean;
  of(name: string): Rule | undefined;
  /** The member that has this alias. */
  named?(alias: string): string | undefined;
  /** Set if the model has submodels, or is one. */
  readonly family?: Family | undefined;
}

/** For models that share their rows, and tell them apart by a member such as Mongoose's discriminator key. */
export interface Family {
  /** The submodel that the row names. */
  submodelOf(row: object): object | undefined;
  /** False if this is a submodel and the row names another. */
  mayOwn(row: object): boolean;
}

/**
 * Lets one entity speak for others of its class, for the length of a document: what the rules and the adapter have
 * answered for the first holds for each that `fits`.
 */
export interface EntityBatch {
  /** Whether the adapter treats another instance of the class as it does the first. */
  fits(entity: object, scope: unknown): boolean;
  /** The object in which an entity keeps its data. */
  rowOf(entity: object): Readonly<Record<string, unknown>>;
  /** Whether the row has under this name what `read` gives. */
  isInRow(name: string): boolean;
  /** What `read` gives for an object that is in the row, if that can be something else. */
  fromRow?(stored: object): unknown;
  /** For an ORM whose `scopeOf` depends on the member's value: a small number that is equal where the scopes are. */
  scopeVariantOf?(value: object): number;
}

/** Reads an ORM's objects without a query. It hides nothing: that is for the rules. */
export interface OrmAdapter {
  /** Whether the value is one of the ORM's entities or wrappers. It must be the same for all instances of a class. */
  owns(value: object): boolean;
  /** Set if its entities are ordinary objects. Gives the members that only `read` may touch, such as lazy relations. */
  guardedIn?(entity: object): readonly string[];
  /** Its entities keep their data in properties that are not named after the fields. */
  readonly keepsDataApart?: boolean;
  /** What a wrapper stands for: an entity, an array, or undefined if it is not loaded. Gives an entity back as it is. */
  unwrap?(value: object): unknown;
  /** The entity's model, if that is not its class. */
  modelOf?(entity: object): object;
  /** Whether nothing but the entity's key is known, or is to be sent. */
  isStub?(entity: object, scope: unknown): boolean;
  /**
   * Whether the `toJSON` on the prototype `holder` is the ORM's own and changes no value, so that it need not be
   * called.
   */
  isDefaultToJSON?(holder: object, entity: object): boolean;
  /** The ORM's own `toJSON`, for a class on which a generated one has replaced it. */
  readonly toJSON?: (this: object) => unknown;
  /** Whether the function is a wrapper that the ORM has put around a class's method. */
  isAround?(method: object): boolean;
  /** Whether the query's options keep this member from being sent. `scope` is from the holder's `scopeOf`. */
  holdsBack?(entity: object, name: string, scope: unknown): boolean;
  /**
   * The query's options as they apply inside a member: `exclude: ["author.email"]` is `["email"]` inside `author`.
   * Where there is a scope, `toJSON` is called with no argument.
   */
  scopeOf?(entity: object, name: string, scope: unknown): unknown;
  /** Calls an entity's `toJSON` so that the ORM knows where that entity is. */
  inScope?<Result>(scope: unknown, call: () => Result): Result;
  /** For an ORM whose `toJSON` cannot take a loop: the properties of an entity that hold its data, as plain objects. */
  readonly stores?: readonly string[];
  /** The members that identify the entity where no type is declared. */
  primaryKey?(entity: object): readonly string[];
  /** The members to write where no type is declared. */
  keys(entity: object): string[];
  /** A member's value; undefined if it is not loaded. */
  read(entity: object, name: string, field: Field | undefined): unknown;
  /** Lets the fast path write the ORM's entities. Those that are ordinary objects (see `guardedIn`) need none. */
  batchOf?(first: object, scope: unknown): EntityBatch;
}

/** All that the runtime knows of one ORM or serializer. Generated code installs those that the project uses. */
export interface Library {
  /** Two libraries with the same id are one. */
  readonly id: unknown;
  /** Undefined for a model of which the library has nothing to say. */
  rulesOf(model: object): Rules | undefined;
  readonly orm?: OrmAdapter;
}

let shared: Library[] | undefined;

/** The list is global, since an app and a package that it imports can each have a copy of the runtime. */
export function libraries(): Library[] {
  return (shared ??= (globalThis as Record<symbol, Library[] | undefined>)[Symbol.for("cyclesafe.libraries")] ??= []);
}

export function useLibrary(library: Library): void {
  if (libraries().some(({ id }) => id === library.id)) return;
  libraries().push(library);
  forgetLearned();
}

export function ormOf(value: object): OrmAdapter | undefined {
  for (const { orm } of libraries()) if (orm?.owns(value)) return orm;
  return undefined;
}
