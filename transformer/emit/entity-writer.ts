import { isWritten } from "../../src/model/edges.js";
import type { ObjectModel, TypeId } from "../../src/model/types.js";
import { takenKeyOf } from "../../src/runtime/discriminators.js";
import { block, type Code, js, member } from "./code.js";
import { describedFields } from "./field-descriptors.js";
import type { Plan } from "./plan.js";

/**
 * The `writeEntity` of a descriptor, for a type that has functions and whose instances only its ORM can make. It serves
 * text and copies alike. The runtime's plan says whether a field may be read from the row.
 */
export function entityWriterOf(plan: Plan, id: TypeId, model: ObjectModel): Code | false {
  if (!model.orm?.makes || !(plan.writers.has(id) || plan.copiers.has(id))) return false;
  const fields = describedFields(plan, model).map(
    (field, index) =>
      isWritten(field) &&
      field.wireKey !== takenKeyOf(model) &&
      js`out = put(out, visit, visit.mayRead(${index}) && ${member(js`row`, field.name)});`,
  );
  return block(js`(put, out, visit, row) =>`, ...fields, js`return out;`);
}
