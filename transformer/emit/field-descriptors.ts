import ts from "typescript";
import { className } from "../../src/analysis/compiler/class-ids.js";
import { isPicked } from "../../src/analysis/compiler/members.js";
import { isInstalled } from "../../src/analysis/compiler/packages.js";
import { isWritable } from "../../src/analysis/checks/writable.js";
import { isWritten } from "../../src/model/edges.js";
import { holdsLiveObject, objectsIn } from "../../src/model/relations.js";
import type { FieldModel, ObjectModel, TypeId } from "../../src/model/types.js";
import type { Code, Properties } from "./code.js";
import type { Plan } from "./plan.js";

/** The fields of a library's error. The app did not pick them, so one that cannot be written is left out without an error. */
export function errorFields(plan: Plan, fields: readonly FieldModel[]): Properties[] {
  const { analysis, scope } = plan;
  return fields
    .filter((field) => isWritten(field) && isWritable(plan.analysis, field.type))
    .map(({ name, wireKey, type }) => ({
      name,
      key: wireKey,
      type: scope.type(type),
      optional: true,
      loops: true,
      only: objectsIn(analysis, type).length > 0 && "output",
    }));
}

/** Whether a field of an error may hold a library's internals, as `request` does in a subclass of `AxiosError`. */
function isForeign(plan: Plan, { extendsError }: ObjectModel, { place, type }: FieldModel): boolean {
  return (
    extendsError === true && ((place !== undefined && isInstalled(place.file)) || !isWritable(plan.analysis, type))
  );
}

function modelsOf({ analysis, scope, models }: Plan, owner: ts.Type | undefined, name: string): Code[] {
  return (owner ? models.of(owner, name) : []).map((model) =>
    ts.isClassLike(model) ? scope.class(analysis.idOfClass(model), className(model)) : scope.model(models.idOf(model)),
  );
}

/** The fields that a descriptor lists. */
export function describedFields({ analysis }: Plan, model: ObjectModel): FieldModel[] {
  return model.fields.filter((field) => !field.excluded && !holdsLiveObject(analysis, model, field));
}

/** All but the field's name and type. */
export function describeField(plan: Plan, id: TypeId, owner: ObjectModel, field: FieldModel): Properties {
  const { analysis, scope, loops, navigation } = plan;
  const { name, wireKey, optional, only, isKey, ref, included, loadedIn, privateTo = "" } = field;
  const holder = analysis.classes.get(privateTo);
  const type = analysis.membersFrom(id);
  const models = modelsOf(plan, type, name);
  const member = models.length > 0 ? type?.getProperty(name) : undefined;
  return {
    key: wireKey !== name && wireKey,
    optional,
    isBrand: field.isBrand,
    enumKey: field.enumKey,
    only,
    isKey,
    ref,
    loops: !isKey && loops.fieldLoops(id, field),
    ...navigation(id, owner, field),
    included,
    models: models.length > 0 && models,
    picked: type && member && isPicked(analysis.checker, type, member),
    masked: field.screened === "masked",
    foreign: isForeign(plan, owner, field),
    accessor: field.storage === "getter" || field.storage === "accessor",
    privateTo: holder && scope.class(privateTo, className(holder)),
    loadedIn,
    order: field.order,
  };
}
