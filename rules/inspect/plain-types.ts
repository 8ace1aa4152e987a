import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { packageNameOf } from "../../src/analysis/packages.js";
import { isFromPackage, symbolOf } from "../../src/analysis/symbols.js";
import type { TypeId } from "../../src/model/types.js";
import { declaredName } from "../sinks/syntax.js";

/** Types of what a cycle-safe serializer gives. They mirror the loops of their argument, but their values have none. */
const SERIALIZED = [
  { packages: /^cyclesafe$/, names: /^Plain/ },
  { packages: /^@mikro-orm\/core$/, names: /^(EntityDTO|SerializeDTO)/ },
];

export function isSerialized(type: ts.Type): boolean {
  return tsutils.intersectionConstituents(type).some((part) =>
    [type.aliasSymbol, part.aliasSymbol, symbolOf(part)].some((symbol) => {
      const declaration = symbol?.declarations?.[0];
      return (
        declaration !== undefined &&
        SERIALIZED.some(
          ({ packages, names }) => packages.test(packageNameOf(declaration)) && names.test(declaredName(declaration)),
        )
      );
    }),
  );
}

/** What `lean()` and `toObject()` give: Mongoose has added to the type, but it is not a document. */
export function isLeanRow(type: ts.Type): boolean {
  return (
    (type.flags & (ts.TypeFlags.Intersection | ts.TypeFlags.Object)) !== 0 &&
    ["_id", "__v"].some((name) => isFromPackage(type.getProperty(name), /^mongoose$/)) &&
    !type.getProperty("$isDefault")
  );
}

/**
 * Whether the type includes an annotated class of which the value is no instance. A Mongoose document is never one, and
 * TypeORM's `save(draft)` gives back the draft, typed `Draft & Entity`.
 */
export function isLookalike(analysis: Analysis, id: TypeId): boolean {
  const [model, type] = [analysis.get(id), analysis.typeOf(id)];
  if (model.kind !== "object" || !model.class?.generatedToJSON || !type?.isIntersection()) return false;
  if (model.orm === "Mongoose" || isLeanRow(type)) return true;
  const first = type.types[0] && analysis.get(analysis.idOf(type.types[0]));
  return model.orm === "TypeORM" && !(first?.kind === "object" && first.class?.generatedToJSON);
}
