import type { Analysis } from "../analysis.js";
import { Components } from "../../model/components.js";
import { edgesOf, isWritten } from "../../model/edges.js";
import type { TypeId, TypeModel } from "../../model/types.js";
import { remember } from "../../shared/memo.js";
import { isUnwritable } from "./validate.js";

const searches = new WeakMap<Analysis, Components>();

/** Whether generated code can take the type over without a compile error. */
export function isWritable(analysis: Analysis, id: TypeId): boolean {
  const search = remember(
    searches,
    analysis,
    () =>
      new Components(
        (one) => edgesOf(analysis.get(one), isWritten),
        (one) => hasNoWrittenForm(analysis.get(one)),
      ),
  );
  return !search.of(id).reachesMark;
}

function hasNoWrittenForm(model: TypeModel): boolean {
  return isUnwritable(model) || (model.kind === "dynamic" && model.reason === "type-parameter");
}
