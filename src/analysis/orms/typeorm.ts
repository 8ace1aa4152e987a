import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { ancestorFrom, symbolOf } from "../symbols.js";
import { declaresMemberWith, decoratorsFrom, isDecoratedClass, optionOf, RELATION_DECORATORS } from "./decorators.js";
import type { Orm } from "./orm.js";

const packages = /^typeorm$/;
const RELATIONS = [...RELATION_DECORATORS, "TreeParent", "TreeChildren"];
const KEYS = ["PrimaryColumn", "PrimaryGeneratedColumn", "ObjectIdColumn"];

export const typeorm: Orm = {
  name: "TypeORM",
  packages,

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
      hidden: optionOf(checker, decorators, "select") === false,
      loadedIn: isLazy && name && "text" in name ? `__${name.text}__` : undefined,
    };
  },
};
