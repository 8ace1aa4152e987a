import type { Analysis } from "../../analysis/analysis.js";
import { isWithheld } from "../../model/edges.js";
import type { FieldModel, TypeId } from "../../model/types.js";
import { cacheByOwner } from "../../shared/memo.js";
import { typeContentsOf } from "./type-contents.js";

const made = cacheByOwner<TypeId>();

/** The model for a value that has two types, as `row as Card` does: the first, with the tags of the second added. */
export function merged(analysis: Analysis, first: TypeId, second: TypeId): TypeId {
  const contents = typeContentsOf(analysis);
  if (first === second || !contents.mattersToGuard(second)) return first;
  if (!contents.mattersToGuard(first)) return second;
  const [left, right] = [withoutPrimitives(analysis, first), withoutPrimitives(analysis, second)];
  if (left === right) return first;
  const [a, b] = [analysis.get(left), analysis.get(right)];
  const add = (describe: Parameters<Analysis["add"]>[0]): TypeId =>
    made(analysis, `${first} ${second}`, () => analysis.add(describe, analysis.membersFrom(left)));
  if (a.kind === "list" && b.kind === "list") return add(() => ({ ...a, item: merged(analysis, a.item, b.item) }));
  if (a.kind !== "object" || b.kind !== "object") return first;

  const mergedField = (field: FieldModel): FieldModel => {
    const other = b.fields.find(({ name }) => name === field.name);
    if (!other || isWithheld(field)) return field;
    if (isWithheld(other) || (other.hasOptions && !field.hasOptions)) return other;
    return { ...field, type: merged(analysis, field.type, other.type) };
  };
  const more = b.fields.filter(
    ({ name, storage }) => storage === "property" && !a.fields.some((one) => one.name === name),
  );
  return add(() => ({
    ...a,
    fields: [...a.fields.map(mergedField), ...more.map((one) => ({ ...one, isKey: false }))],
  }));
}

/** A guard passes on `null` and other primitives whatever the type says. */
function withoutPrimitives(analysis: Analysis, id: TypeId): TypeId {
  const model = analysis.get(id);
  const members = model.kind === "union" ? model.members.filter((one) => analysis.get(one).kind !== "primitive") : [];
  return members.length === 1 ? (members[0] ?? id) : id;
}
