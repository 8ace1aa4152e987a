import type { Field, ObjectType } from "../descriptors.js";

/** Reads one ORM's objects without a query. Generated code installs those of the ORMs that the project uses. */
export interface OrmAdapter {
  /** Whether the value is one of the ORM's entities or wrappers. It must be the same for all instances of a class. */
  owns(value: object): boolean;
  /** What a wrapper stands for: an entity, an array, or undefined if it is not loaded. Gives an entity back as it is. */
  unwrap?(value: object): unknown;
  /** Whether nothing but the entity's key is known. */
  isStub?(entity: object): boolean;
  /** Whether generated code can read the type's fields from any instance of the entity's class, without `read`. */
  admits?(entity: object, type: ObjectType): boolean;
  /** Whether the entity's `toJSON` is its author's, and not just the ORM's. It is used where no type is declared. */
  hasOwnToJSON?(entity: object): boolean;
  /** The members that identify the entity where no type is declared. */
  primaryKey?(entity: object): readonly string[];
  /** The members to write where no type is declared. */
  keys(entity: object): string[];
  /** A member's value; undefined if it is not loaded, or if the ORM hides it and `field` is not `included`. */
  read(entity: object, name: string, field: Field | undefined): unknown;
}

const adapters: OrmAdapter[] = [];

export function useOrm(adapter: OrmAdapter): void {
  if (!adapters.includes(adapter)) adapters.push(adapter);
}

export function ormOf(value: object): OrmAdapter | undefined {
  for (const adapter of adapters) if (adapter.owns(value)) return adapter;
  return undefined;
}
