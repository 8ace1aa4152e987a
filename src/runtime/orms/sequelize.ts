import type { OrmAdapter } from "./adapter.js";
import { prototypeOf } from "./prototypes.js";

/** A name, or an expression with its alias. */
type Selected = string | readonly [unknown, string];

interface ModelClass {
  readonly rawAttributes: Readonly<Record<string, unknown>>;
  readonly primaryKeyAttributes: readonly string[];
  readonly options: {
    readonly defaultScope?: { readonly attributes?: Selected[] | { readonly exclude?: readonly string[] } };
  };
}

interface Model {
  readonly [name: string]: unknown;
  readonly dataValues: Readonly<Record<string, unknown>>;
  readonly _customGetters: Readonly<Record<string, unknown>>;
  readonly _options: { readonly attributes?: readonly string[] };
  get(name: string): unknown;
}

function classOf(entity: object): ModelClass {
  return entity.constructor as unknown as ModelClass;
}

/** A default scope hides what it excludes, or the attributes that its list leaves out. */
function isHidden({ options, rawAttributes, primaryKeyAttributes }: ModelClass, name: string): boolean {
  const attributes = options.defaultScope?.attributes;
  if (!Array.isArray(attributes)) return attributes?.exclude?.includes(name) ?? false;
  return (
    Object.hasOwn(rawAttributes, name) &&
    !primaryKeyAttributes.includes(name) &&
    !attributes.some((one) => (typeof one === "string" ? one : one[1]) === name)
  );
}

/** Like Sequelize, this runs no getter of an attribute that the query left out. */
function isLoaded({ dataValues, _customGetters, _options }: Model, name: string): boolean {
  if (Object.hasOwn(dataValues, name)) return true;
  return Object.hasOwn(_customGetters, name) && (_options.attributes?.includes(name) ?? true);
}

export const sequelizeAdapter: OrmAdapter = {
  owns(value) {
    const prototype = prototypeOf(value);
    return prototype !== undefined && "_customGetters" in prototype && "getDataValue" in prototype;
  },

  hasOwnToJSON(entity) {
    let holder = entity;
    while (!Object.hasOwn(holder, "toJSON")) holder = Object.getPrototypeOf(holder) as object;
    return !Object.hasOwn(holder, "getDataValue");
  },

  primaryKey: (entity) => classOf(entity).primaryKeyAttributes,

  keys: (entity) => Object.keys({ ...(entity as Model).dataValues, ...(entity as Model)._customGetters }),

  read(entity, name, field) {
    const model = entity as Model;
    const modelClass = classOf(entity);
    if (!field?.included && isHidden(modelClass, name)) return undefined;
    if (Object.hasOwn(modelClass.rawAttributes, name)) return isLoaded(model, name) ? model.get(name) : undefined;
    // An association that is assigned by hand is not in `dataValues`, and the alias of an expression is only there.
    const isAssigned = Object.hasOwn(model, name) && model[name] !== undefined;
    return !isAssigned && isLoaded(model, name) ? model.get(name) : model[name];
  },
};
