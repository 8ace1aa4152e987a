import type { Finding } from "../findings.js";
import type { TypedFile } from "../typed-file.js";
import { canAwait, operand, outermostParts, replace, type Suggestion, takesAnyType } from "./edits.js";

/** For a promise, or an array of them, that is sent from an async function. */
export function addAwait(typed: TypedFile, all: readonly Finding[]): Suggestion[] {
  const { checker } = typed.analysis;
  const findings = all.filter(({ fault }) => fault.fix === "await");
  const depthOf = ({ fault, part, value }: Finding): number =>
    fault.path.filter(({ many }) => many).length +
    Number(!checker.isArrayLikeType(value.type) && checker.isArrayLikeType(checker.getTypeAtLocation(part.node)));
  const isFixable = (finding: Finding): boolean => {
    const { part, fault } = finding;
    // The promise is inside a value that was built elsewhere, so `await` here would not reach it.
    if (finding.value.keys.length > (part.keys?.length ?? 0) || finding.isUndeclared()) return false;
    if (part.type || part.waits || part.path.length > 0 || fault.path.some(({ field }) => field)) return false;
    const isList = depthOf(finding) === 1 && checker.isArrayLikeType(checker.getTypeAtLocation(part.node));
    return (depthOf(finding) === 0 || isList) && canAwait(part.node) && takesAnyType(checker, part.node);
  };
  if (!findings.every(isFixable)) return [];
  const fix: Suggestion["fix"] = (fixer) =>
    outermostParts(findings).map(({ node }) =>
      replace(typed, fixer, node, (text) =>
        findings.some((one) => one.part.node === node && depthOf(one) > 0)
          ? `await Promise.all(${text})`
          : `await ${operand(node, text)}`,
      ),
    );
  return [{ messageId: "addAwait", fix }];
}
