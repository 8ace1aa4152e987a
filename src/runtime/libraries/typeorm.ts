import { remember } from "../../shared/memo.js";
import type { Library, Rule, Rules } from "./library.js";
import { lineageOf, ownIn, prototypeOf } from "./prototypes.js";

interface Declared {
  readonly target: object;
  readonly propertyName: string;
}

interface ColumnOptions {
  readonly select?: boolean;
}

/** What TypeORM's decorators leave in a global variable. */
interface Storage {
  readonly columns: readonly (Declared & { readonly options: ColumnOptions })[];
  readonly embeddeds: readonly (Declared & { readonly type: () => object })[];
  readonly relations: readonly (Declared & { readonly isLazy: boolean })[];
}

interface EntitySchema {
  readonly "@instanceof"?: symbol;
  readonly options: {
    readonly columns?: Readonly<Record<string, ColumnOptions>>;
    readonly embeddeds?: Readonly<Record<string, { readonly schema: object }>>;
  };
}

interface Entity {
  readonly rules: Rules | undefined;
  readonly lazy: readonly string[];
}

const HIDDEN: Rule = { hidden: "both" };
const byClass = /* @__PURE__ */ new WeakMap<object, Entity>();

function entityOf(model: object): Entity {
  return remember(byClass, model, () => describeEntity(model));
}

function describeEntity(model: object): Entity {
  const storage = (globalThis as { typeormMetadataArgsStorage?: Storage }).typeormMetadataArgsStorage;
  const lineage = lineageOf(model);
  const applies = ({ target }: Declared): boolean => lineage.includes(target);
  // A base class is defined first, so what a subclass says comes last.
  const rules = new Map<string, Rule>();
  for (const { propertyName, options } of storage?.columns.filter(applies) ?? []) {
    if (options.select === false) rules.set(propertyName, HIDDEN);
    else rules.delete(propertyName);
  }
  // An embedded value is often a plain object.
  for (const { propertyName, type } of storage?.embeddeds.filter(applies) ?? [])
    rules.set(propertyName, { inner: type });
  return {
    rules: rules.size > 0 ? { of: (name) => rules.get(name) } : undefined,
    lazy: storage?.relations.flatMap((one) => (one.isLazy && applies(one) ? one.propertyName : [])) ?? [],
  };
}

function lazyIn(value: object): readonly string[] {
  const constructor: unknown = prototypeOf(value)?.constructor;
  return typeof constructor === "function" ? entityOf(constructor).lazy : [];
}

export const typeormAdapter: Library = {
  id: "TypeORM",

  rulesOf(model) {
    if (typeof model === "function") return entityOf(model).rules;
    const schema = model as EntitySchema;
    if (schema["@instanceof"] !== Symbol.for("EntitySchema")) return undefined;
    const { columns, embeddeds } = schema.options;
    return {
      of(name) {
        const embedded = ownIn(embeddeds, name);
        return ownIn(columns, name)?.select === false ? HIDDEN : embedded && { inner: () => embedded.schema };
      },
    };
  },

  // Keeps a lazy relation from loading where the entity is written as another type, such as an interface or `any`.
  orm: {
    owns: (value) => lazyIn(value).length > 0,
    guardedIn: lazyIn,

    keys(entity) {
      const lazy = lazyIn(entity);
      const bookkeeping = lazy.flatMap((name) => [name, `__${name}__`, `__has_${name}__`, `__promise_${name}__`]);
      return [...Object.keys(entity).filter((key) => !bookkeeping.includes(key)), ...lazy];
    },

    read: (entity, name) => (entity as Record<string, unknown>)[lazyIn(entity).includes(name) ? `__${name}__` : name],
  },
};
