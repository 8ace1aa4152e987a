import { isWithheld } from "../model/edges.js";
import type { ConvertedModel, TypeId } from "../model/types.js";
import { remember } from "../shared/memo.js";
import type { Analysis } from "./analysis.js";

const results = new WeakMap<ConvertedModel, TypeId>();

/** The type to write a `toJSON`'s result as: its return type, less the fields that the class withholds. */
export function writtenResultOf(analysis: Analysis, model: ConvertedModel): TypeId {
  return remember(results, model, () => {
    const [source, result] = [analysis.get(model.source), analysis.get(model.result)];
    if (model.codec || source.kind !== "object" || result.kind !== "object") return model.result;
    const withheld = source.fields.filter(isWithheld).flatMap(({ name, wireKey }) => [name, wireKey]);
    const fields = result.fields.filter(({ name, included }) => included || !withheld.includes(name));
    return fields.length === result.fields.length || result === source
      ? model.result
      : analysis.add(() => ({ ...result, fields }), analysis.membersFrom(model.result));
  });
}
