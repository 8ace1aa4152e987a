import { writtenResultOf } from "../../src/analysis/written-result.js";
import { readSignaturesOf } from "../../src/model/read-signatures.js";
import { lineageOf } from "../../src/analysis/compiler/symbols.js";
import { sourcesOf } from "../../src/analysis/describe/views.js";
import { isWithheld } from "../../src/model/edges.js";
import { isLibraryValue } from "../../src/model/relations.js";
import type { ConvertedModel, FieldModel, MapModel, ObjectModel, TypeId, TypeModel } from "../../src/model/types.js";
import { type Code, isEmpty, js, type Properties } from "./code.js";
import { COPIER } from "./copier.js";
import { entityWriterOf } from "./entity-writer.js";
import { describedFields, describeField, errorFields } from "./field-descriptors.js";
import { functionOf } from "./functions.js";
import type { Plan } from "./plan.js";
import { policyOf, rootDefaults } from "./root-defaults.js";
import { leafKind } from "./specialize.js";
import { unionDescriptor } from "./unions.js";
import { WRITER } from "./writer.js";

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
    standIn: plan.roots.has(id) && analysis.config.guard && scope.runtime("NATIVE"),
    looseNulls: plan.roots.has(id) && checker.isTypeAssignableTo(checker.getNullType(), checker.getStringType()),
    platformClass: model.platformClass,
    write: plan.writers.has(id) && functionOf(plan, WRITER, id),
    copy: plan.copiers.has(id) && functionOf(plan, COPIER, id),
    writeAny: plan.writerRoots.has(id) && !plan.writers.has(id) && scope.runtime("writeAny"),
    copyAny: plan.copierRoots.has(id) && !plan.copiers.has(id) && scope.runtime("copyAny"),
  };
  if (model.kind === "builtin" && model.builtin === "error") {
    const fields = errorFields(plan, model.fields ?? []);
    const error = fields.length > 0 ? js`${scope.runtime("errorWith")}(${fields})` : scope.runtime("ERROR");
    return js`Object.assign(${shared}, ${error})`;
  }
  if (model.kind === "object") return objectDescriptor(plan, id, model, shared);
  if (model.kind === "union") return unionDescriptor(plan, model, shared);
  return js`(${{ ...describe(plan, id, model), ...shared }})`;
}

function objectDescriptor(plan: Plan, id: TypeId, model: ObjectModel, shared: Properties): Code {
  const { scope, specializer } = plan;
  const fields = describedFields(plan, model).map((field) => ({ field, rest: describeField(plan, id, model, field) }));
  const rows = fields.map(({ field, rest }) => [
    field.name,
    scope.shortType(field.type),
    ...(isEmpty(rest) ? [] : [scope.flags(rest)]),
  ]);
  const hasModels = fields.some(({ rest }) => rest.models || rest.masked);
  const rest = {
    hasModels,
    ...describeObject(plan, id, model),
    ...shared,
    writeEntity: entityWriterOf(plan, id, model),
  };
  const make = scope.runtime(specializer.isStruct(id) ? "structOf" : "objectOf");
  return js`${make}(${model.name}, ${rows}${isEmpty(rest) ? js`` : js`, ${rest}`})`;
}

function describe(plan: Plan, id: TypeId, model: TypeModel): Properties {
  const { scope, loops } = plan;
  const { name } = model;
  switch (model.kind) {
    case "primitive":
      return {
        kind: model.primitive,
        name: model.pattern === undefined ? model.primitive : name,
        xsd: model.xsd,
        pattern: wholeText(model.pattern),
      };
    case "builtin":
      return { kind: leafKind(model), name: leafKind(model) };
    case "literal":
      return { kind: "literal", name, value: js`${model.value}`, enumMember: model.enumMember, isBit: model.isBit };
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
    case "converted":
      return describeConverted(plan, model);
    default:
      return { kind: "any", name: "any" };
  }
}

function wholeText(pattern: string | undefined): Code | undefined {
  return pattern === undefined ? pattern : js`new RegExp(${`^(?:${pattern})$`}, "u")`;
}

function formOf({ analysis }: Plan, { key }: MapModel): string | undefined {
  const model = analysis.get(key);
  if (model.kind === "dynamic") return undefined;
  const kinds = (model.kind === "union" ? model.members : [key]).map((id) => leafKind(analysis.get(id)));
  return kinds.every((kind) => kind === "string" || kind === "number") ? "object" : "pairs";
}

function describeConverted({ analysis, scope }: Plan, model: ConvertedModel): Properties {
  const { name, codec, source, result } = model;
  const sourceModel = analysis.get(source);
  // A library's value, such as a Decimal, is described without its fields. Its class stays, to tell it apart in a union.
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
    result: scope.type(writtenResultOf(analysis, model)),
  };
}

function describeObject(plan: Plan, id: TypeId, model: ObjectModel): Properties {
  const { scope, loops } = plan;
  const { index, subtypes, discriminator, anonymous, base } = model;
  const namesOf = (test: (field: FieldModel) => unknown): string[] | false => {
    const names = model.fields.filter((field) => field.storage !== "private" && test(field)).map((field) => field.name);
    return names.length > 0 && names;
  };
  // A loaded lazy relation is also held under a second name, such as `__posts__`.
  const withheld = model.fields
    .filter((field) => field.storage !== "private" && isWithheld(field))
    .flatMap((field) => (field.loadedIn ? [field.name, field.loadedIn] : field.name));
  return {
    excluded: namesOf(({ excluded }) => excluded),
    withheld: withheld.length > 0 && withheld,
    decorated: namesOf(({ excluded }) => excluded === "withheld"),
    ...(plan.analysis.config.guard && describeForStandIns(plan, id, model)),
    optedOut: namesOf(({ excluded, storage }) => excluded === "not-included" && storage !== "getter"),
    extendsError: model.extendsError,
    asSubclass: model.asSubclass,
    index: index !== undefined && scope.type(index),
    indexKeys: model.indexKeys !== undefined && js`new RegExp(${`^(?:${model.indexKeys})$`})`,
    signatures: readSignaturesOf(plan.analysis, model)?.map(({ keys, type }) => ({
      keys: wholeText(keys),
      type: scope.type(type),
    })),
    indexLoops: index !== undefined && loops.leadsBack(id, index),
    tracked: loops.isTracked(id),
    class: model.class && scope.class(model.class.id, model.class.name),
    abstract: model.class?.abstract,
    anonymous,
    unloadedAs: model.orm?.unloadedAs,
    leavesGaps: model.orm?.leavesGaps,
    sameAs: plan.analysis.identityOf(id) !== id && scope.type(plan.analysis.identityOf(id)),
    unconverted: model.unconverted,
    subtypes: subtypes.length > 0 && subtypes.map((subtype) => scope.type(subtype)),
    pick: subtypes.length > 0 && scope.runtime("pick"),
    discriminator,
    discriminatorKey: model.discriminatorKey,
    isNumbered: model.isNumbered,
    ...(plan.xml.has(id) && {
      base: base !== undefined && scope.type(base),
      typeArguments: model.typeArguments?.map((argument) => scope.type(argument)),
      viewOf: model.viewOf !== undefined && scope.type(model.viewOf),
    }),
  };
}

function describeForStandIns({ analysis, scope }: Plan, id: TypeId, model: ObjectModel): Properties {
  const { checker, annotations } = analysis;
  const type = analysis.membersFrom(id);
  if (!type) return {};
  const all = [...sourcesOf(checker, type)];
  const sources = all
    .filter((one) => !lineageOf(checker, type).includes(one) && !one.isTypeParameter())
    .map((one) => analysis.idOf(one))
    .map((one) => {
      const own = analysis.get(one);
      return own.kind === "converted" ? own.source : one;
    })
    .filter((one) => {
      const own = analysis.get(one);
      return (
        own.kind === "object" &&
        own.fields.some((field) => field.screened ?? !model.fields.some(({ name }) => name === field.name))
      );
    });
  return {
    isClosed: all.some((one) => annotations.of(one)?.options.has("opt-in")),
    sources: sources.length > 0 && [...new Set(sources)].map((one) => scope.type(one)),
  };
}
