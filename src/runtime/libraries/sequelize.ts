import type { EntityBatch, Library, Rule } from "./library.js";
import { hasOwnMethod, prototypeOf } from "./prototypes.js";

/** A name, or an expression with its alias. */
type Selected = string | readonly [unknown, string];

interface ModelClass {
  readonly prototype: object;
  readonly primaryKeyAttributes: readonly string[];
  readonly options: {
    readonly defaultScope?: { readonly attributes?: Selected[] | { readonly exclude?: readonly string[] } };
  };
  /** Set once the model is initialized. */
  readonly _scope?: object;
  /** Version 6. */
  readonly rawAttributes: Readonly<Record<string, unknown>>;
  /** Version 7, `@sequelize/core`. */
  readonly modelDefinition?: {
    readonly attributes: ReadonlyMap<string, unknown>;
    readonly attributesWithGetters: Iterable<string>;
  };
}

interface Model {
  readonly [name: string]: unknown;
  readonly dataValues: Readonly<Record<string, unknown>>;
  readonly _customGetters?: Readonly<Record<string, unknown>>;
  readonly _options: { readonly attributes?: readonly string[] };
  get(name: string): unknown;
  get(): object;
}

/** A default scope hides from output only. `parse` still has to read a new user's password. */
const HIDDEN: Rule = { hidden: "output" };

function classOf(entity: object): ModelClass {
  return entity.constructor as unknown as ModelClass;
}

function isModel(prototype: object | undefined): boolean {
  return prototype !== undefined && "getDataValue" in prototype && "previous" in prototype;
}

function isAttribute(model: ModelClass, name: string): boolean {
  return model.modelDefinition?.attributes.has(name) ?? Object.hasOwn(model.rawAttributes, name);
}

function gettersOf(entity: Model): string[] {
  return [...(classOf(entity).modelDefinition?.attributesWithGetters ?? Object.keys(entity._customGetters ?? {}))];
}

function hasGetter(entity: Model, name: string): boolean {
  return entity._customGetters ? Object.hasOwn(entity._customGetters, name) : gettersOf(entity).includes(name);
}

/** Like Sequelize, this runs no getter of an attribute that the query left out. */
function isLoaded(entity: Model, name: string): boolean {
  if (Object.hasOwn(entity.dataValues, name)) return true;
  return hasGetter(entity, name) && (entity._options.attributes?.includes(name) ?? true);
}

/** Whether the method that `holder` has is Sequelize's own. */
function isOriginal(holder: object, name: string): boolean {
  return Object.hasOwn(holder, "getDataValue") && hasOwnMethod(holder, name);
}

function batchOf(entity: object): EntityBatch {
  const first = entity as Model;
  const getOf = (model: object): unknown => (model as { get: unknown }).get;
  const get = getOf(first);
  // Apps and plugins override `get` to mask a value.
  let holder: object | undefined = first;
  while (holder && !Object.hasOwn(holder, "get")) holder = prototypeOf(holder);
  const readsRow = holder !== undefined && isOriginal(holder, "get");
  return {
    fits: (other) => getOf(other) === get,
    rowOf: (other) => (other as Model).dataValues,
    isInRow: (name) =>
      readsRow && isAttribute(classOf(first), name) && !hasGetter(first, name) && !(name in Object.prototype),
  };
}

export const sequelizeAdapter: Library = {
  id: "Sequelize",

  // A default scope hides what it excludes, or the attributes that its list leaves out.
  rulesOf(given) {
    const model = given as ModelClass;
    if (typeof given !== "function" || !isModel(model.prototype) || !model._scope) return undefined;
    const attributes = model.options.defaultScope?.attributes;
    const isHidden = (name: string): boolean | undefined =>
      Array.isArray(attributes)
        ? isAttribute(model, name) &&
          !model.primaryKeyAttributes.includes(name) &&
          !attributes.some((one) => (typeof one === "string" ? one : one[1]) === name)
        : attributes?.exclude?.includes(name);
    return attributes && { of: (name) => (isHidden(name) ? HIDDEN : undefined) };
  },

  orm: {
    keepsDataApart: true,
    owns: (value) => isModel(prototypeOf(value)),
    isDefaultToJSON: (holder) => isOriginal(holder, "toJSON"),
    // Unlike Sequelize's own, this leaves an included model to its `toJSON`.
    toJSON() {
      return { ...(this as Model).get() };
    },
    primaryKey: (entity) => classOf(entity).primaryKeyAttributes,
    keys: (entity) => [...new Set([...Object.keys((entity as Model).dataValues), ...gettersOf(entity as Model)])],

    read(entity, name) {
      const model = entity as Model;
      if (isAttribute(classOf(entity), name)) return isLoaded(model, name) ? model.get(name) : undefined;
      // An association that is assigned by hand is not in `dataValues`, and the alias of an expression is only there.
      const isAssigned = Object.hasOwn(model, name) && model[name] !== undefined;
      return !isAssigned && isLoaded(model, name) ? model.get(name) : model[name];
    },

    batchOf,
  },
};
