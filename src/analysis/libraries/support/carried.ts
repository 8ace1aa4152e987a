import type ts from "typescript";
import { classesOf } from "../../compiler/class-ids.js";
import { carriedBy, type CarriedDeclaration } from "../../annotations/manifest.js";
import type { Library } from "../library.js";

/** Has the library answer for declaration files too, from what their manifests carry. */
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
