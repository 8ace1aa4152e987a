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
  /** A view that spells out what to send of this relation beats the mask. */
  readonly yieldsToView?: boolean;
  /** The key under which the library writes it. */
  readonly alias?: string;
  /** It speaks of entities alone. A plain copy is left as it is. */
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
  /** A small number. Values of one member that agree in it get the same scope from `scopeOf`. */
  scopeVariantOf?(value: object): number;
}

/** Reads an ORM's objects without a query. It hides nothing: that is for the rules. */
export interface OrmAdapter {
  /** Whether the value is one of the ORM's entities or wrappers. It must be the same for all instances of a class. */
  owns(value: object): boolean;
  /** Its entities are ordinary objects, except for these members. */
  guardedIn?(entity: object): readonly string[];
  /** Its entities keep their data in properties that are not named after the fields. */
  readonly keepsDataApart?: boolean;
  /** What a wrapper stands for: an entity, an array, or undefined if it is not loaded. Gives an entity back as it is. */
  unwrap?(value: object): unknown;
  /** The entity's model, if that is not its class. */
  modelOf?(entity: object): object;
  /** Whether nothing but the entity's key is known, or is to be sent. */
  isStub?(entity: object, scope: unknown): boolean;
  /** Whether the `toJSON` that the entity has from `holder` is the ORM's, and does nothing that `read` does not. */
  isDefaultToJSON?(holder: object, entity: object): boolean;
  /** Gives what the ORM's own `toJSON` does, where a generated one may have taken its place. */
  readonly toJSON?: (this: object) => unknown;
  /** Whether the ORM has put this function around a class's method. */
  isAround?(method: object): boolean;
  /** What a query lets an entity send. `scope` is what `scopeOf` gave for the member that holds it. */
  holdsBack?(entity: object, name: string, scope: unknown): boolean;
  /** What holds for the entities in a member. Their `toJSON` is called with no argument. */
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

/** A package that is built as CommonJS installs them for an app that is built as ES modules, too. */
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
