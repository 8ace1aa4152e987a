import { isInstalled } from "../compiler/packages.js";
import { ancestorFrom, propertyType } from "../compiler/symbols.js";
import { decoratorsFrom, optionOf } from "./support/decorators.js";
import { filesThatMask } from "./support/masks.js";
import {
  isText,
  listOf,
  type Literal,
  type Loading,
  option,
  ownTexts,
  pathsIn,
  prefixed,
  type QueryCall,
} from "./support/queries.js";
import type { Library } from "./library.js";

const packages = /^(sequelize|sequelize-typescript|@sequelize\/core)$/;
const RELATIONS = ["BelongsTo", "BelongsToMany", "HasOne", "HasMany"];

/** Reads the options of a query. An `include` is named by its alias, or else by its model. */
function readOptions(options: Literal): Required<Pick<Loading, "relations" | "onlyWithin" | "without" | "reveals">> {
  const attributes = option(options, "attributes");
  const chosen = Array.isArray(attributes) ? pathsIn(attributes) : [];
  const includes = listOf(option(options, "include")).flatMap((include) => {
    const name = [include, ...["as", "association", "model"].map((key) => option(include, key))].find(isText);
    return name === undefined ? [] : { name, ...readOptions(include) };
  });
  const nested = (key: keyof ReturnType<typeof readOptions>): string[] =>
    includes.flatMap((one) => prefixed(one.name, one[key]));
  return {
    relations: [...includes.map(({ name }) => name), ...nested("relations")],
    // An `attributes` list that is empty, or not a literal, is assumed to choose only safe columns.
    onlyWithin: [
      ...chosen,
      ...(attributes === null || Array.isArray(attributes) ? ["id"] : []),
      ...nested("onlyWithin"),
    ],
    without: [...pathsIn(option(attributes, "exclude")), ...nested("without")],
    reveals: [...chosen, ...pathsIn(option(attributes, "include")), ...nested("reveals")],
  };
}

function readQuery(calls: readonly QueryCall[]): Loading {
  const options = calls.at(-1)?.args.at(-1);
  const read = readOptions(options);
  const own = read.onlyWithin.filter((path) => !path.includes("."));
  return {
    ...read,
    only: own.length > 0 ? own : undefined,
    revealsAll: calls.some(
      ({ method, args }) =>
        method === "unscoped" || (method === "scope" && (args[0] === null || /with/i.test(pathsIn(args[0]).join()))),
    ),
    envelope: "rows",
    isCopy: option(options, "raw") === true,
  };
}

/** The runtime's adapter asks the model what its default scope hides. Lint can only read the source. */
export const sequelize: Library = {
  name: "Sequelize",
  packages,
  orm: {
    name: "Sequelize",
    makes: "entities",
    leavesGaps: true,
    writesItself: true,
    skipsNestedToJSON: true,
    exposes: "every attribute, also those added later, and whichever models are included",
    internals: "`dataValues`, `_previousDataValues` and `_options`, which loops after an `include`",
  },
  adapter: "sequelizeAdapter",
  reportedLiveTypes: { names: ["Sequelize", "Transaction"], loop: "dialect → sequelize" },
  makers: [
    { declared: /^Model\.toJSON$/, gives: "written" },
    { declared: /^Model\.get$/, gives: "fields", option: "plain" },
    { declared: /^Model\.find\w+$/, gives: "loaded" },
    { declared: /^Model\.(create|build|bulkCreate)$/, gives: "built" },
    { declared: /^Model\.(save|reload|update)$/, gives: "same" },
  ],
  readQuery,
  dataProperty: "dataValues",
  hidesOnLoad: (program, { name, place, declaredBy }) =>
    ownTexts(program, /[dD]efaultScope/).some((text) => {
      const home = place && program.getSourceFile(place.file)?.text;
      // The attributes can be declared in one file, and the model defined in another that imports them.
      if (text !== home && !(declaredBy && new RegExp(`import[^;]*\\b${declaredBy}\\b`).test(text))) return false;
      const [, attributes = ""] = /[dD]efaultScope[^;]*?attributes\s*:([^\]]*)/.exec(text) ?? [];
      return text.includes(name) && attributes !== "" && attributes.includes("exclude") === attributes.includes(name);
    }),
  masks: (program, field) => filesThatMask(program, field, "get").length > 0,
  // Timestamps are on unless they are turned off.
  hasUndeclaredData: (program, { fields }) =>
    fields.every(({ name, place }) => name !== "createdAt" || isInstalled(place?.file ?? "")) &&
    ownTexts(program, /timestamps\s*:\s*false/).length === 0,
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

  models: {
    makers: ["define"],
    dataOf(checker, model) {
      const entity = model.getConstructSignatures()[0]?.getReturnType();
      return (
        entity && ancestorFrom(checker, entity, packages, ["Model"]) && propertyType(checker, entity, "_attributes")
      );
    },
  },

  attributesOf: (checker, type) => propertyType(checker, type, "_attributes")?.getProperties() ?? [],
};
