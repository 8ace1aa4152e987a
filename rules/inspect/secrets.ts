import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { placeOf } from "../../src/analysis/compiler/symbols.js";
import { phrases, remedies, type secretMessages } from "../../src/diagnostics/lint.js";
import type { FieldModel } from "../../src/model/types.js";
import { isCredential, isHash, isKey } from "../../src/origins/credentials.js";
import type { Origin } from "../../src/origins/origin.js";
import { constantValue, labelOf } from "../../src/sinks/syntax.js";
import type { Check, Fault, Value } from "./fault.js";
import { findSecret } from "./secret-search.js";
import { showPath, showPlace } from "./show.js";

type MessageId = keyof typeof secretMessages;

export const checkSecrets: Check<MessageId> = (lens, root, _options, value) => {
  const { analysis } = lens;
  if (value.audience === "self" || value.origin.kind === "copied") return undefined;
  if (analysis.get(root).kind === "primitive") return hashInLiteral(analysis, value);
  const found = findSecret(lens, root, value);
  if (!found) return undefined;
  const { messageId, field, origin, path } = found;
  const shown = showPath(analysis, root, [...path, { to: field.type, field }]);
  const data = { path: shown.includes(" → ") ? shown : `\`${shown}\``, how: howItGotThere(analysis, origin, field) };
  if (value.isInternal)
    return { messageId, data: { ...data, how: phrases.inInternals }, path, remedy: remedies.copyFirst };
  // In `{ hash: user.password }` the field is read by name, so a tag on it would not help.
  if (value.read !== undefined) return { messageId, data, path, remedy: remedies.leaveOut };
  const remedy = origin.kind === "loaded" ? remedies.unselect(field.name) : remedies.without(field.name);
  return { messageId, data, path, remedy, secret: field, fix: "generated" };
};

/**
 * Finds `{ password: hash }`. Other text under that key is let through: it may be a form's error, or a password made
 * for the user.
 */
function hashInLiteral(analysis: Analysis, { keys, node, type, audience }: Value): Fault<MessageId> | undefined {
  const key = keys.at(-1);
  if (
    key === undefined ||
    !isCredential(key) ||
    isKey(key) ||
    !(type.flags & ts.TypeFlags.String) ||
    !ts.isExpression(node)
  )
    return undefined;
  const text = `${node.getText()} ${constantValue(analysis.checker, node)?.getText() ?? ""}`;
  if (audience !== "anyone" && !/hash|bcrypt|argon|scrypt/i.test(text) && !(isHash(key) && key !== "salt"))
    return undefined;
  const data = { path: `\`${key}\``, how: phrases.setAt(showPlace(analysis, placeOf(node))) };
  return { messageId: "credential", data, path: [], remedy: remedies.leaveOut };
}

function howItGotThere(analysis: Analysis, { kind, madeBy }: Origin, { place, isHiddenByLibrary }: FieldModel): string {
  if (!madeBy && isHiddenByLibrary) return phrases.unlessQueried;
  if (!madeBy) return place ? phrases.declaredAt(showPlace(analysis, place)) : phrases.notRemoved;
  return (kind === "loaded" ? phrases.loadedBy : phrases.givenTo)(
    labelOf(madeBy),
    showPlace(analysis, placeOf(madeBy)),
  );
}
