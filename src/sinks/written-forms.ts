import * as tsutils from "ts-api-utils";
import type ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { remember } from "../shared/memo.js";
import { packageNameOf } from "../analysis/compiler/packages.js";
import { symbolOf } from "../analysis/compiler/symbols.js";
import { spreadsIn } from "../analysis/describe/views.js";
import { edgesOf } from "../model/edges.js";
import type { TypeId, TypeModel } from "../model/types.js";
import { declaredName } from "./syntax.js";

/** Whether the type is of what `toPlain` gives. Its members keep their tags, which must not apply a second time. */
export function isWrittenForm(type: ts.Type | undefined): boolean {
  return (type ? tsutils.intersectionConstituents(type) : []).some((part) =>
    [type?.aliasSymbol, part.aliasSymbol, symbolOf(part)].some((symbol) => {
      const declaration = symbol?.declarations?.[0];
      return (
        !!declaration && packageNameOf(declaration) === "cyclesafe" && declaredName(declaration).startsWith("Plain")
      );
    }),
  );
}

const variants = new WeakMap<Analysis, Map<TypeId, TypeId>>();

/** The type with `any` in place of each result of `toPlain` that a literal, a list or a generic holder has. */
export function withoutWrittenForms(analysis: Analysis, id: TypeId): TypeId {
  const known = remember(variants, analysis, () => new Map<TypeId, TypeId>());
  return remember(known, id, () => {
    known.set(id, id);
    const { checker } = analysis;
    const [model, type] = [analysis.get(id), analysis.typeOf(id)];
    if (isWrittenForm(type)) return analysis.idOf(checker.getAnyType());
    if (model.kind === "object" && !model.anonymous && !model.typeArguments?.length) return id;
    const inner = (one: TypeId): TypeId => withoutWrittenForms(analysis, one);
    // A spread's fields are left undeclared, and so stay as they are.
    const spread = type ? spreadsIn(checker, type).filter(isWrittenForm) : [];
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
