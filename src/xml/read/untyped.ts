import { ANY } from "../../runtime/builtin-types.js";
import type { ScalarType } from "../../runtime/descriptors.js";
import { expect } from "../../runtime/read/expect/expected.js";
import { OTHER_KIND, readLeaf } from "../../runtime/read/leaves/leaves.js";
import { Branch, type Node, Refusal } from "../../runtime/read/document/tree.js";
import { expectedButFound } from "../../runtime/read/messages.js";
import { remember } from "../../shared/memo.js";
import { decodeName } from "../names.js";
import { type Element, hasText, nodeOf, type Shaped, type Shaper } from "./element.js";
import { kindOfPrimitive, leafOf } from "./leaves.js";
import { isEntry, pairIn } from "./members.js";

const scalars = new Map<string, ScalarType>();

/** The binder makes Dates, bigints and bytes only where a type asks for them, so this asks. */
function nativeLeaf(text: string, kind: string): Shaped {
  const type = remember(scalars, kind, () => ({ kind: kind as ScalarType["kind"], name: kind }));
  const value = readLeaf(leafOf(text, kind), expect(type)) as Shaped;
  return value === OTHER_KIND ? new Refusal(expectedButFound(type, text)) : value;
}

/** An element where `any` or `unknown` is declared: what its `i:type` says, or else what it looks like. */
export function untyped(element: Element, shaper: Shaper): Shaped {
  const { children, text, marks } = element;
  const said = marks.type?.name ?? "";
  const kind = kindOfPrimitive(marks.type);
  if (children.length === 0 && (kind ?? (!said || hasText(element)))) return nativeLeaf(text, kind ?? "string");

  if (said.startsWith("ArrayOfKeyValueOf") || (children.length > 0 && children.every(isEntry))) {
    const pairs = children.map(pairIn).filter((pair) => pair !== undefined);
    const keys = pairs.flatMap(([key]) => {
      const target = shaper.resolve(key);
      const name = target.children.length === 0 ? shaper.shape(target, ANY, ANY) : undefined;
      return typeof name === "string" ? name : [];
    });
    const values = pairs.map(([, value]) => nodeOf(value));
    return keys.length < children.length ? shaper.pairs(element) : shaper.branch(keys, values);
  }
  if (/^(Array|Tuple)Of/.test(said) || marks.isSized) return new Branch(undefined, children.map(nodeOf));

  const byName = new Map<string, Node[]>();
  for (const child of children) remember(byName, decodeName(child.name.name), () => []).push(nodeOf(child));
  const values = [...byName.values()].map((same) =>
    same.length > 1 ? new Branch(undefined, same) : (same[0] as Node),
  );
  return shaper.branch([...byName.keys()], values);
}
