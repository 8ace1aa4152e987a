import type ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { LIBRARIES, libraryOf } from "../../src/analysis/libraries/index.js";
import type { TypeId } from "../../src/model/types.js";
import { TO_PLAIN_RESULT } from "../../src/sinks/guard-types/to-plain-results.js";
import { isTypeDeclaredAs } from "../../src/sinks/syntax.js";

/** Types of what a cycle-safe serializer gives. They mirror the loops of their argument, but their values have none. */
const SERIALIZED = [
  TO_PLAIN_RESULT,
  ...LIBRARIES.flatMap(({ packages, serializedTypes: declared }) => (declared ? { packages, declared } : [])),
];

export function isSerialized(type: ts.Type): boolean {
  return isTypeDeclaredAs(type, SERIALIZED);
}

/** Whether the type is of an ORM's plain copy of an entity, such as a lean row. */
export function isPlainCopy(type: ts.Type): boolean {
  return LIBRARIES.some((library) => library.isPlainCopy?.(type));
}

/**
 * Whether the type says `User` although the value is no instance of it, and so lacks its generated `toJSON`. TypeORM's
 * `save(draft)` gives such a `Draft & User`.
 */
export function isLookalike(analysis: Analysis, id: TypeId): boolean {
  const [model, type] = [analysis.get(id), analysis.typeOf(id)];
  if (model.kind !== "object" || !model.class?.generatedToJSON || !type?.isIntersection()) return false;
  const first = type.types[0] && analysis.get(analysis.idOf(type.types[0]));
  const startsWithClass = first?.kind === "object" && first.class?.generatedToJSON === true;
  return isPlainCopy(type) || (libraryOf(model.orm)?.givesLookalike?.(startsWithClass) ?? false);
}
