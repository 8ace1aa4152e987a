import { className } from "../../src/analysis/classes.js";
import { isLibraryValue } from "../../src/model/relations.js";
import type { ConvertedModel, FieldModel, MapModel, ObjectModel, TypeId, TypeModel } from "../../src/model/types.js";
import { type Code, js, type Properties } from "./code.js";
import type { Plan } from "./plan.js";
import { policyOf, rootDefaults } from "./root-defaults.js";
import { leafKind } from "./specialize.js";
import { describeUnion } from "./unions.js";

/** A model as the data that the runtime's `Type` declares. */
export function emitDescriptor(plan: Plan, id: TypeId): Code {
  const { analysis, scope } = plan;
  const { checker } = analysis;
  const model = analysis.get(id);
  const shared: Properties = {
    cycles: policyOf(analysis, id),
    wireName: model.annotation?.wireName,
    namespace: model.annotation?.namespace,
    defaults: plan.roots.has(id) ? rootDefaults(analysis, id) : undefined,
    looseNulls: plan.roots.has(id) && checker.isTypeAssignableTo(checker.getNullType(), checker.getStringType()),
    platformClass: model.platformClass,
    write: plan.writers.has(id) && scope.function("writer", id),
    copy: plan.copiers.has(id) && scope.function("copier", id),
    writeAny: plan.writerRoots.has(id) && !plan.writers.has(id) && scope.runtime("writeAny"),
    copyAny: plan.copierRoots.has(id) && !plan.copiers.has(id) && scope.runtime("copyAny"),
    admitted: model.kind === "object" && (plan.writers.has(id) || plan.copiers.has(id)) ? null : undefined,
  };
  if (model.kind === "builtin" && model.builtin === "error") {
    return js`Object.assign(${shared}, ${scope.runtime("ERROR")})`;
  }
  return js`(${{ ...describe(plan, id, model), ...shared }})`;
}

function describe(plan: Plan, id: TypeId, model: TypeModel): Properties {
  const { scope, loops } = plan;
  const { name } = model;
  switch (model.kind) {
    case "primitive":
    case "builtin":
      return { kind: leafKind(model), name: leafKind(model), xsd: model.kind === "primitive" && model.xsd };
    case "literal":
      return { kind: "literal", name, value: js`${model.value}`, enumMember: model.enumMember };
    case "list": {
      const container = model.container.endsWith("iterable") ? "array" : model.container;
      return { kind: "list", name, container, item: scope.type(model.item), tracked: loops.isTracked(id) };
    }
    case "tuple": {
      const { minLength, restAt } = model;
      const items = model.items.map((item) => scope.type(item));
      return { kind: "tuple", name, items, minLength, restAt, tracked: loops.isTracked(id) };
    }
    case "map": {
      const [key, value] = [scope.type(model.key), scope.type(model.value)];
      return { kind: "map", name, key, value, form: formOf(plan, model), tracked: loops.isTracked(id) };
    }
    case "union":
      return describeUnion(plan, model);
    case "object":
      return describeObject(plan, id, model);
    case "converted":
      return describeConverted(plan, model);
    default:
      return { kind: "any", name: "any" };
  }
}

function formOf({ analysis }: Plan, { key }: MapModel): string | undefined {
  const model = analysis.get(key);
  if (model.kind === "dynamic") return undefined;
  const kinds = (model.kind === "union" ? model.members : [key]).map((id) => leafKind(analysis.get(id)));
  return kinds.every((kind) => kind === "string" || kind === "number") ? "object" : "pairs";
}

function describeConverted({ analysis, scope }: Plan, { name, codec, source, result }: ConvertedModel): Properties {
  const sourceModel = analysis.get(source);
  // Such a type's class still tells its values from others in a union.
  const bare =
    sourceModel.kind === "object" && isLibraryValue(sourceModel) && source !== result
      ? analysis.add(() => ({
          ...sourceModel,
          fields: [],
          index: analysis.idOf(analysis.checker.getAnyType()),
          base: undefined,
        }))
      : source;
  return {
    kind: "converted",
    name,
    codec: codec && scope.codec(codec.id, codec.name),
    source: scope.type(bare),
    result: scope.type(result),
  };
}

function describeObject(plan: Plan, id: TypeId, model: ObjectModel): Properties {
  const { scope, loops } = plan;
  const { name, fields, index, subtypes, discriminator, anonymous, base } = model;
  const excluded = fields.filter((field) => field.excluded && field.storage !== "private").map((field) => field.name);
  return {
    kind: "object",
    name,
    fields: fields.filter((field) => !field.excluded).map((field) => describeField(plan, id, model, field)),
    excluded: excluded.length > 0 && excluded,
    index: index !== undefined && scope.type(index),
    indexKeys: model.indexKeys !== undefined && js`new RegExp(${`^(?:${model.indexKeys})$`})`,
    indexLoops: index !== undefined && loops.leadsBack(id, index),
    tracked: loops.isTracked(id),
    class: model.class && scope.class(model.class.id, model.class.name),
    abstract: model.class?.abstract,
    anonymous,
    orm: ["MikroORM", "Sequelize", "Mongoose"].includes(model.orm ?? "") && model.orm,
    sameAs: plan.analysis.identityOf(id) !== id && scope.type(plan.analysis.identityOf(id)),
    unconverted: model.unconverted,
    subtypes: subtypes.length > 0 && subtypes.map((subtype) => scope.type(subtype)),
    pick: subtypes.length > 0 && scope.runtime("pick"),
    discriminator,
    ...(plan.xml.has(id) && {
      base: base !== undefined && scope.type(base),
      typeArguments: model.typeArguments?.map((argument) => scope.type(argument)),
      viewOf: model.viewOf !== undefined && scope.type(model.viewOf),
    }),
  };
}

function describeField(
  { analysis, scope, loops, navigation }: Plan,
  id: TypeId,
  owner: ObjectModel,
  field: FieldModel,
): Properties {
  const { name, wireKey, optional, only, isKey, ref, included, loadedIn, privateTo = "" } = field;
  const holder = analysis.classes.get(privateTo);
  return {
    name,
    key: wireKey !== name && wireKey,
    type: scope.type(field.type),
    optional,
    only,
    isKey,
    ref,
    loops: !isKey && loops.fieldLoops(id, field),
    ...navigation(id, owner, field),
    included,
    accessor: field.storage === "getter" || field.storage === "accessor",
    privateTo: holder && scope.class(privateTo, className(holder)),
    loadedIn,
    order: field.order,
  };
}
