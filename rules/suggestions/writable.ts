import { Components } from "../../src/model/components.js";
import { edgesOf, isWritten } from "../../src/model/edges.js";
import type { TypeId, TypeModel } from "../../src/model/types.js";
import type { View } from "../inspect/view.js";
import { remember } from "../memo.js";

const searches = new WeakMap<View, Components>();

/** Whether generated code can take the type over: it compiles, and sends nothing that is held back today. */
export function isWritable(view: View, id: TypeId): boolean {
  const { analysis } = view;
  const search = remember(
    searches,
    view,
    () =>
      new Components(
        (one) => edgesOf(analysis.get(one), isWritten),
        (one) => hasNoWrittenForm(analysis.get(one)) || wouldBeExposed(view, one),
      ),
  );
  return !search.of(id).reachesMark;
}

function hasNoWrittenForm(model: TypeModel): boolean {
  if (model.kind === "list") return model.container.endsWith("iterable");
  return model.kind === "opaque" || (model.kind === "dynamic" && model.reason === "type-parameter");
}

/** Generated code knows nothing of class-transformer's `@Exclude`, nor of a Mongoose schema's `toJSON`. */
function wouldBeExposed(view: View, id: TypeId): boolean {
  const model = view.analysis.get(id);
  if (model.kind !== "object") return false;
  return (
    view.hasUntypedToJSON(id) || model.fields.some((field) => isWritten(field) && view.withheld(id).has(field.name))
  );
}
