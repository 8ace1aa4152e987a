import type { Type } from "../../descriptors.js";
import { Failure } from "../../failure.js";
import type { Settings } from "../../../shared/options.js";
import { type Compound, expect } from "../expect/expected.js";
import { readLeaf } from "../leaves/leaves.js";
import { type Document, Refusal } from "../document/tree.js";
import { UsesReferences } from "./ids.js";
import { Metadata } from "./metadata.js";
import { readTree } from "./syntax.js";

/** How a document with references usually starts, from us, Json.NET or System.Text.Json. Any other is read twice. */
const FIRST_ID = /^[\s[]*\{\s*"\$id"\s*:\s*"1"/;

/**
 * Parses the text and calls `validate`. If the document turns out to use `$id` and `$ref`, it starts again in that
 * mode. So `validate` can run twice, and must run none of the user's code.
 */
export function withDocument<Result>(
  text: string,
  type: Type,
  settings: Settings,
  validate: (document: Document) => Result,
): Result {
  let hasEscapedId: boolean | undefined;
  const isSign = (id: string): boolean =>
    isSignOfReferences(id, type, () => (hasEscapedId ??= text.includes('"$$id"')));
  const attempt = (metadata: Metadata): Result => {
    const root = readTree(text, metadata, settings);
    const { targets, isLinkedData, usesReferences } = metadata;
    return validate({ root, targets, isJackson: !usesReferences && !isLinkedData && targets.size > 0 });
  };
  const first = new Metadata(FIRST_ID.test(text) && isSign("1"), isSign);
  try {
    return attempt(first);
  } catch (error) {
    // .NET gives structs and arrays no id, so the first `$id` can be in a nested dictionary, where we took it for an
    // entry.
    const isRefusedId = first.hasFirstId && error instanceof Failure && error.segments.includes("$id");
    if (error instanceof UsesReferences || isRefusedId) return attempt(new Metadata(true, isSign));
    throw error;
  }
}

/** Whether the `$id` of an outermost object shows that the document uses references. */
function isSignOfReferences(id: string, root: Type, hasEscapedId: () => boolean): boolean {
  const outermost = new Set<Compound>(expect(root).compounds);
  for (const type of outermost)
    if (type.kind === "list") expect(type.item).compounds.forEach((one) => outermost.add(one));
  const [only, other] = [...outermost].filter(({ kind }) => kind !== "list");
  if (!only || other) return id === "1";
  const field = only.kind === "object" ? only.fields.find(({ key }) => key === "$id") : undefined;
  // The type declares a field `$id`. In a document with references, that field is written as `$$id`.
  if (field) return id === "1" && (field.optional === true || expect(field.type).takesUndefined || hasEscapedId());
  const entry = only.kind === "map" ? only.value : only.kind === "object" ? only.index : undefined;
  const expected = entry && expect(entry);
  const isDecoded = expected?.compounds.some(({ kind }) => kind === "converted");
  return id === "1" || (expected !== undefined && !isDecoded && readLeaf(id, expected) instanceof Refusal);
}
