import type ts from "typescript";
import type { Analysis } from "../../analysis/analysis.js";
import { spreadsIn } from "../../analysis/describe/views.js";
import { edgesOf } from "../../model/edges.js";
import type { TypeId, TypeModel } from "../../model/types.js";
import { memoize, remember } from "../../shared/memo.js";
import { type Declared, isTypeDeclaredAs } from "../syntax.js";

export const TO_PLAIN_RESULT: Declared = { packages: /^cyclesafe$/, declared: /^Plain/ };

/** Whether the type is of what `toPlain` gives. Its members keep their tags, which must not apply a second time. */
export function isToPlainResult(type: ts.Type | undefined): boolean {
  return type !== undefined && isTypeDeclaredAs(type, [TO_PLAIN_RESULT]);
}

const variantsIn = memoize<Analysis, Map<TypeId, TypeId>>(() => new Map());

/** The type with `any` in place of each result of `toPlain` that a literal, a list or a generic holder has. */
export function withoutToPlainResults(analysis: Analysis, id: TypeId): TypeId {
  const known = variantsIn(analysis);
  return remember(known, id, () => {
    // A type that holds itself stays as it is where it recurs.
    known.set(id, id);
    const { checker } = analysis;
    const [model, type] = [analysis.get(id), analysis.typeOf(id)];
    if (isToPlainResult(type)) return analysis.idOf(checker.getAnyType());
    if (model.kind === "object" && !model.anonymous && !model.typeArguments?.length) return id;
    const inner = (one: TypeId): TypeId => withoutToPlainResults(analysis, one);
    // A spread's fields are left undeclared, and so stay as they are.
    const spread = type ? spreadsIn(checker, type).filter(isToPlainResult) : [];
    const isSpread = (name: string): boolean =>
      spread.some((one) => one.getProperty(name)?.declarations?.[0] === type?.getProperty(name)?.declarations?.[0]);
    const isSame = spread.length === 0 && edgesOf(model, () => true).every(({ to }) => inner(to) === to);
    return isSame || model.kind === "converted" ? id : analysis.add(() => mapped(model, inner, isSpread), type);
  });
}

function mapped(model: TypeModel, inner: (id: TypeId) => TypeId, isDropped: (name: string) => boolean): TypeModel {
  switch (model.kind) {
    case "list":
      return { ...model, item: inner(model.item) };
    case "tuple":
      return { ...model, items: model.items.map(inner) };
    case "map":
      return { ...model, value: inner(model.value) };
    case "union":
      return { ...model, members: model.members.map(inner) };
    case "object": {
      const fields = model.fields.filter(({ name }) => !isDropped(name));
      const index = model.index === undefined ? undefined : inner(model.index);
      return { ...model, index, fields: fields.map((field) => ({ ...field, type: inner(field.type) })) };
    }
    default:
      return model;
  }
}
