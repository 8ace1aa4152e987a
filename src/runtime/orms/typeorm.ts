import type { Field } from "../descriptors.js";
import type { OrmAdapter } from "./adapter.js";
import { prototypeOf } from "./prototypes.js";

interface Declared {
  readonly target: unknown;
  readonly propertyName: string;
}

/** What TypeORM's decorators leave in a global variable. */
interface Storage {
  readonly columns: readonly (Declared & { readonly options: { readonly select?: boolean } })[];
  readonly relations: readonly (Declared & { readonly isLazy: boolean })[];
}

/** The members of a class that cannot simply be read. */
type Guarded = ReadonlyMap<string, "hidden" | "lazy">;

const byClass = /* @__PURE__ */ new WeakMap<object, Guarded>();

function guardedIn(value: object): Guarded | undefined {
  const constructor: unknown = prototypeOf(value)?.constructor;
  if (typeof constructor !== "function") return undefined;
  let guarded = byClass.get(constructor);
  if (!guarded) byClass.set(constructor, (guarded = findGuarded(value)));
  return guarded;
}

function findGuarded(value: object): Guarded {
  const storage = (globalThis as { typeormMetadataArgsStorage?: Storage }).typeormMetadataArgsStorage;
  const applies = ({ target }: Declared): boolean => typeof target === "function" && value instanceof target;
  const guarded = new Map<string, "hidden" | "lazy">();
  // A base class is defined first, so what a subclass says comes last.
  for (const { propertyName, options } of storage?.columns.filter(applies) ?? []) {
    if (options.select === false) guarded.set(propertyName, "hidden");
    else guarded.delete(propertyName);
  }
  for (const { propertyName, isLazy } of storage?.relations.filter(applies) ?? []) {
    if (isLazy) guarded.set(propertyName, "lazy");
  }
  return guarded;
}

function guardOf(entity: object, name: string, field: Field | undefined): "hidden" | "lazy" | undefined {
  const guard = guardedIn(entity)?.get(name);
  return guard === "hidden" && field?.included ? undefined : guard;
}

/**
 * An entity's own type already knows its hidden columns and lazy relations. This covers the other types that one is
 * written as: a DTO, another member of a union, or none.
 */
export const typeormAdapter: OrmAdapter = {
  owns: (value) => (guardedIn(value)?.size ?? 0) > 0,

  admits: (entity, { fields }) =>
    fields.every((field) => field.only === "input" || !guardOf(entity, field.name, field)),

  hasOwnToJSON: () => true,

  keys(entity) {
    const lazy = [...(guardedIn(entity) ?? [])].flatMap(([name, guard]) => (guard === "lazy" ? name : []));
    const bookkeeping = lazy.flatMap((name) => [name, `__${name}__`, `__has_${name}__`, `__promise_${name}__`]);
    return [...Object.keys(entity).filter((key) => !bookkeeping.includes(key)), ...lazy];
  },

  read(entity, name, field) {
    const guard = guardOf(entity, name, field);
    return guard === "hidden" ? undefined : (entity as Record<string, unknown>)[guard ? `__${name}__` : name];
  },
};
