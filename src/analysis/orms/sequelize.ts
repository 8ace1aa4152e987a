import { ancestorFrom, propertyType } from "../symbols.js";
import { decoratorsFrom, optionOf } from "./decorators.js";
import type { Orm } from "./orm.js";

const packages = /^(sequelize|sequelize-typescript|@sequelize\/core)$/;
const RELATIONS = ["BelongsTo", "BelongsToMany", "HasOne", "HasMany"];

/** What a default scope hides is known only at run time, where the runtime's adapter asks the model. */
export const sequelize: Orm = {
  name: "Sequelize",
  packages,
  adapter: "sequelizeAdapter",
  dataMembers: ["id", "createdAt", "updatedAt", "deletedAt", "version"],

  manages: (checker, type) => ancestorFrom(checker, type, packages, ["Model"]) !== undefined,

  factsOf(checker, member) {
    const decorators = decoratorsFrom(checker, member, packages);
    if (decorators.length === 0) return undefined;
    return {
      role: decorators.some(({ name }) => RELATIONS.includes(name)) ? "relation" : "column",
      isKey:
        decorators.some(({ name }) => name === "PrimaryKey") || optionOf(checker, decorators, "primaryKey") === true,
    };
  },

  attributesOf: (checker, type) => propertyType(checker, type, "_attributes")?.getProperties() ?? [],
};
