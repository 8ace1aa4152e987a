import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { ancestorFrom, argumentOf, symbolOf } from "../compiler/symbols.js";
import {
  declaresMemberWith,
  decoratorsFrom,
  isDecoratedClass,
  optionOf,
  RELATION_DECORATORS,
} from "./support/decorators.js";
import { constantOf, propertiesOf } from "./support/literals.js";
import { argumentsTo, isText, type Loading, option, pathsIn, type QueryCall } from "./support/queries.js";
import type { MemberFacts, Library } from "./library.js";

const packages = /^typeorm$/;
const RELATIONS = [...RELATION_DECORATORS, "TreeParent", "TreeChildren"];
const KEYS = ["PrimaryColumn", "PrimaryGeneratedColumn", "ObjectIdColumn"];
const SCHEMA_GROUPS = [
  ["columns", "column"],
  ["embeddeds", "column"],
  ["relations", "relation"],
] as const;

const OWNERS = "(\\w*Repository|\\w*EntityManager|BaseEntity)";

function readQuery(calls: readonly QueryCall[]): Loading {
  if (calls.at(-1)?.method.startsWith("get")) return readBuilder(calls);
  const options = calls.at(-1)?.args.at(-1);
  const select = option(options, "select");
  return {
    relations: pathsIn(option(options, "relations")),
    only: select === undefined ? undefined : pathsIn(select),
    loadsEager: option(options, "loadEagerRelations") !== false,
  };
}

/** A builder names columns by alias: after `leftJoin("post.author", "by")`, `by.name` is `author.name`. */
function readBuilder(calls: readonly QueryCall[]): Loading {
  const aliases = new Map<string, string>();
  const pathOf = (name: string): string => {
    const [alias = "", ...rest] = name.split(".");
    return [aliases.get(alias) ?? [], rest].flat().join(".");
  };
  const relations: string[] = [];
  for (const { method, args } of calls) {
    const [relation, alias] = args;
    if (!/^(left|inner)Join(AndSelect)?$/.test(method) || !isText(relation) || !isText(alias)) continue;
    aliases.set(alias, pathOf(relation));
    if (method.endsWith("Select")) relations.push(pathOf(relation));
  }
  const named = (method: string): string[] => argumentsTo(calls, method).flatMap(pathsIn).map(pathOf);
  const [selected, added] = [named("select"), named("addSelect")];
  const joined = [...aliases.values()];
  const isChosen = calls.some(({ method, args }) => method === "select" && args.length > 0) && !selected.includes("");
  const [whole, partly] = [
    joined.filter((path) => [...(isChosen ? [] : relations), ...selected, ...added].includes(path)),
    joined.filter((path) => [...selected, ...added].some((one) => one.startsWith(`${path}.`))),
  ];
  const columns = [...selected, ...added].filter((path) => !whole.some((one) => path.startsWith(`${one}.`)));
  return {
    relations: [...whole, ...partly],
    only: isChosen ? columns : undefined,
    onlyWithin: columns,
    reveals: [...selected, ...added],
  };
}

export const typeorm: Library = {
  name: "TypeORM",
  packages,
  orm: { name: "TypeORM", exposes: "every column, also those added later, and whichever relations are loaded" },
  adapter: "typeormAdapter",
  liveTypes: {
    names: ["QueryBuilder", "Repository", "EntityManager", "DataSource"],
    loop: "ownColumns[] → entityMetadata",
  },
  // `save(draft)` gives back the draft, typed `Draft & Entity`.
  givesLookalike: (startsWithClass) => !startsWithClass,
  makers: [
    { declared: new RegExp(`^${OWNERS}\\.find|^SelectQueryBuilder\\.get(One|Many)`), gives: "loaded" },
    { declared: new RegExp(`^${OWNERS}\\.(create|merge|preload)$`), gives: "built" },
    { declared: new RegExp(`^${OWNERS}\\.(save|remove|softRemove|recover)$`), gives: "saved" },
    { declared: /\.(query|execute)$/, gives: "selected" },
  ],
  readQuery,
  resultTypes: ["InsertResult", "UpdateResult", "DeleteResult"],

  manages: (checker, type) =>
    isDecoratedClass(checker, type, packages, ["Entity", "ChildEntity", "ViewEntity"]) ||
    ancestorFrom(checker, type, packages, ["BaseEntity"]) !== undefined ||
    declaresMemberWith(checker, type, packages, ["Relation"]),

  factsOf(checker, member, type) {
    const decorators = decoratorsFrom(checker, member, packages);
    const isRelation = decorators.some(({ name }) => RELATIONS.includes(name));
    if (!isRelation && !decorators.some(({ name }) => name.endsWith("Column"))) return undefined;
    const isLazy =
      isRelation &&
      (optionOf(checker, decorators, "lazy") === true ||
        tsutils.unionConstituents(type).some((one) => symbolOf(one)?.name === "Promise"));
    const name = ts.getNameOfDeclaration(member);
    return {
      role: isRelation ? "relation" : "column",
      isKey: decorators.some(({ name }) => KEYS.includes(name)) || optionOf(checker, decorators, "primary") === true,
      isEager: optionOf(checker, decorators, "eager") === true || undefined,
      hidden: optionOf(checker, decorators, "select") === false,
      loadedIn: isLazy && name && "text" in name ? `__${name.text}__` : undefined,
    };
  },

  models: {
    makers: ["EntitySchema"],
    dataOf: (checker, model) => argumentOf(checker, model, packages, "EntitySchema"),
  },

  schema: {
    className: "EntitySchema",
    read(checker, argument, definition) {
      const groups = propertiesOf(checker, definition);
      // With `target: User`, the compiler infers no type argument, so take the type from the class.
      const target = groups.get("target");
      const type =
        (target && checker.getTypeAtLocation(target).getConstructSignatures()[0]?.getReturnType()) ?? argument;
      const members = new Map<string, MemberFacts>();
      for (const [group, role] of SCHEMA_GROUPS) {
        for (const [name, value] of propertiesOf(checker, groups.get(group))) {
          const options = propertiesOf(checker, value);
          const flag = (key: string): unknown => constantOf(checker, options.get(key));
          members.set(name, {
            role,
            isKey: flag("primary") === true,
            isEager: flag("eager") === true,
            hidden: flag("select") === false,
            loadedIn: flag("lazy") === true ? `__${name}__` : undefined,
          });
        }
      }
      // The schema of an embedded object has no key.
      return [{ type, members, isEntity: [...members.values()].some(({ isKey }) => isKey) }];
    },
  },
};
