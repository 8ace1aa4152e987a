import * as tsutils from "ts-api-utils";
import type ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { LIBRARIES, libraryOf } from "../../src/analysis/libraries/index.js";
import { packageNameOf } from "../../src/analysis/compiler/packages.js";
import { symbolOf } from "../../src/analysis/compiler/symbols.js";
import type { TypeId } from "../../src/model/types.js";
import { declaredName } from "../../src/sinks/syntax.js";

/** Types of what a cycle-safe serializer gives. They mirror the loops of their argument, but their values have none. */
const SERIALIZED = [
  { packages: /^cyclesafe$/, names: /^Plain/ },
  ...LIBRARIES.flatMap(({ packages, serializedTypes: names }) => (names ? { packages, names } : [])),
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

/** Whether the type is of an ORM's plain copy of an entity, such as a lean row. */
export function isPlainCopy(type: ts.Type): boolean {
  return LIBRARIES.some((library) => library.isPlainCopy?.(type));
}

/** Whether the type includes an annotated class of which the value is no instance. */
export function isLookalike(analysis: Analysis, id: TypeId): boolean {
  const [model, type] = [analysis.get(id), analysis.typeOf(id)];
  if (model.kind !== "object" || !model.class?.generatedToJSON || !type?.isIntersection()) return false;
  const first = type.types[0] && analysis.get(analysis.idOf(type.types[0]));
  const startsWithClass = first?.kind === "object" && first.class?.generatedToJSON === true;
  return isPlainCopy(type) || (libraryOf(model.orm)?.givesLookalike?.(startsWithClass) ?? false);
}
