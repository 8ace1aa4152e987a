import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { classesOf } from "../compiler/class-ids.js";
import { ancestorFrom, argumentOf, isFromPackage, methodResult, propertyType, symbolOf } from "../compiler/symbols.js";
import {
  declaresMemberWith,
  type Decorator,
  decoratorsFrom,
  hasOption,
  isDecoratedClass,
  optionOf,
  RELATION_DECORATORS,
} from "./support/decorators.js";
import { constantOf, propertiesOf } from "./support/literals.js";
import { option, pathsIn } from "./support/queries.js";
import type { MemberFacts, Library } from "./library.js";

const packages = /^@mikro-orm\//;
const COLUMNS = ["Property", "PrimaryKey", "SerializedPrimaryKey", "Enum", "Formula", "Embedded"];

/** The brand of `Hidden<T>`, which entities that are defined without decorators use. */
function hasHiddenBrand(type: ts.Type): boolean {
  return tsutils
    .unionConstituents(type)
    .some(
      (one) =>
        one.isIntersection() &&
        one.getProperties().some((brand) => brand.name.includes("__hidden") && isFromPackage(brand, packages)),
    );
}

/** What a `LazyRef<T>` refers to. Its type shows only the key, but at run time it is the entity itself. */
function lazyTargetOf(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const target = argumentOf(checker, type, packages, "Brand");
  return target && type.getProperties().some(({ name }) => name.includes("__lazyRef")) ? target : undefined;
}

function factsFrom(
  checker: ts.TypeChecker,
  decorators: readonly Decorator[],
  name: string,
  type: ts.Type,
  known: { readonly isKey: boolean; readonly isRelation: boolean },
): MemberFacts {
  const serializedName = optionOf(checker, decorators, "serializedName");
  const isKey = known.isKey || optionOf(checker, decorators, "primary") === true;
  const isReplaced = hasOption(checker, decorators, "serializer");
  const isPrefixed = name.startsWith("_") && !isKey && !hasOption(checker, decorators, "accessor");
  return {
    role: known.isRelation && !isReplaced ? "relation" : "column",
    isKey,
    isEager: optionOf(checker, decorators, "eager") === true || undefined,
    hidden: optionOf(checker, decorators, "hidden") === true || hasHiddenBrand(type) || isPrefixed,
    wireKey: typeof serializedName === "string" ? serializedName : undefined,
    isReplaced,
    isLenient: tsutils.unionConstituents(type).some((one) => lazyTargetOf(checker, one)) || undefined,
  };
}

export const mikroOrm: Library = {
  name: "MikroORM",
  adapter: "mikroOrmAdapter",
  resultTypes: ["Cursor", "QueryResult"],
  packages,
  orm: {
    name: "MikroORM",
    makes: "stubs",
    unloadedAs: "key",
    linksBothSides: true,
    loadsHidden: true,
    writesItself: true,
    exposes: "every property that is not `hidden`, also those added later, and whichever relations are populated",
  },
  makers: [
    { declared: /(^|\.)(toObject|toJSON|toPOJO|serialize)$/, gives: "written", isJson: true },
    { declared: /^\w*Entity(Manager|Repository)\.find/, gives: "loaded" },
    { declared: /^\w*Entity(Manager|Repository)\.(create|assign|merge|upsert)$/, gives: "built" },
  ],
  // `hidden` only affects serializing, so a query loads hidden properties like any others.
  readQuery(calls) {
    const given = (name: string): string[] => calls.at(-1)?.args.flatMap((one) => pathsIn(option(one, name))) ?? [];
    const fields = given("fields");
    return {
      relations: [...given("populate"), ...fields.filter((path) => path.includes("."))].map((path) =>
        path.replace(/:\w+/, ""),
      ),
      only: fields.length > 0 && !fields.includes("*") ? fields : undefined,
      without: given("exclude"),
      revealsAll: true,
      loadsEager: true,
    };
  },
  serializedTypes: /^(EntityDTO|SerializeDTO)/,

  isWrapper: (type) =>
    isFromPackage(type.getProperty("isInitialized"), packages) &&
    (type.getProperty("unwrap") ?? type.getProperty("getItems")) !== undefined,

  manages: (checker, type) =>
    isDecoratedClass(checker, type, packages, ["Entity"]) ||
    ancestorFrom(checker, type, packages, ["BaseEntity"]) !== undefined ||
    declaresMemberWith(checker, type, packages, ["Collection", "Ref", "Rel", "Reference", "Opt", "Hidden"]),

  factsOf(checker, member, type) {
    const decorators = decoratorsFrom(checker, member, packages);
    const isRelation = decorators.some(({ name }) => RELATION_DECORATORS.includes(name));
    if (!isRelation && !decorators.some(({ name }) => COLUMNS.includes(name))) {
      return hasHiddenBrand(type) ? { hidden: true } : undefined;
    }
    const isKey = decorators.some(({ name }) => name === "PrimaryKey");
    return factsFrom(checker, decorators, ts.getNameOfDeclaration(member)?.getText() ?? "", type, {
      isKey,
      isRelation,
    });
  },

  models: {
    makers: ["EntitySchema"],
    dataOf: (checker, model) => argumentOf(checker, model, packages, "EntitySchema"),
  },

  schema: {
    className: "EntitySchema",
    read(checker, type, definition) {
      const options = propertiesOf(checker, definition);
      const members = new Map<string, MemberFacts>();
      for (const [name, property] of propertiesOf(checker, options.get("properties"))) {
        const asDecorator = [{ name: "Property", args: [property] }];
        const isRelation = /^[1m]:[1mn]$/.test(String(optionOf(checker, asDecorator, "kind")));
        const declared = propertyType(checker, type, name);
        if (declared) members.set(name, factsFrom(checker, asDecorator, name, declared, { isKey: false, isRelation }));
      }
      return [{ type, members, isEntity: constantOf(checker, options.get("embeddable")) !== true }];
    },
  },

  unwrap(checker, type) {
    const reference = ancestorFrom(checker, type, packages, ["Reference", "ScalarReference"]);
    // A loaded reference has a `$` member, and only its type reflects the `fields` that the query selected.
    if (reference) return propertyType(checker, type, "$") ?? methodResult(checker, type, "unwrap");
    if (!type.isIntersection()) return undefined;
    const target = lazyTargetOf(checker, type);
    if (target) return target;
    // Reduces `Loaded<Book, "author">` and `Book & object` to `Book`. The other parts add no data.
    const own = type.types.filter(
      (part) => !isFromPackage(symbolOf(part), packages) && !(part.flags & ts.TypeFlags.NonPrimitive),
    );
    return own.length === 1 && own[0] && classesOf(checker, own[0]).length > 0 ? own[0] : undefined;
  },

  itemOf(checker, type) {
    const collection = ancestorFrom(checker, type, packages, ["Collection"]);
    return collection && (type.isIntersection() ? collection : type).getNumberIndexType();
  },
};
