import type ts from "typescript";
import { classesOf } from "../../compiler/class-ids.js";
import { carriedBy, type CarriedDeclaration } from "../../annotations/manifest.js";
import type { Library } from "../library.js";

/** Extends a library to declaration files, where the decorators are gone but the manifest records what they said. */
export function withCarriedFacts(library: Library): Library {
  const carried = (node: ts.Node): CarriedDeclaration | undefined =>
    carriedBy(node)?.orm === library.name ? carriedBy(node) : undefined;
  return {
    ...library,
    manages:
      library.orm && ((checker, type) => classesOf(checker, type).some(carried) || !!library.manages?.(checker, type)),
    factsOf: (checker, member, type) => carried(member)?.facts ?? library.factsOf?.(checker, member, type),
  };
}
