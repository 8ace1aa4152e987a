import type { Field, ScalarType, Type } from "../../descriptors.js";
import { bytesAs, fromBase64 } from "./bytes.js";
import { inRange, timeOf, timeOfOwnForm } from "./dates.js";
import { enumValueOf, isFlags } from "./enums.js";
import type { Expected } from "../expect/expected.js";
import { Branch, Deferred, type Leaf, Numeral, Refusal } from "../document/tree.js";
import { expectedButFound } from "../messages.js";

/** Making a bigint takes more than linear time, so its length is bounded. */
const MAX_DIGITS = 20_000;

/** The node is not of the kind that was asked for. */
export const OTHER_KIND: Refusal = /* @__PURE__ */ new Refusal("");

/** The value of the first of the expected leaves that the node can be, or else a `Refusal`. */
export function readLeaf(node: Leaf | Deferred, expected: Expected, isJackson = false): unknown {
  if (!(node instanceof Deferred)) {
    if (expected.isAny) return node instanceof Numeral ? readNumeral(node) : node;
    if (expected.literals?.has(node)) return node;
    // For `string | Date`, text is a Date only if it has exactly the form of `toISOString`.
    if (typeof node === "string" && node.length === 24 && expected.leaves.at(-1)?.kind === "date") {
      const time = timeOfOwnForm(node);
      if (!Number.isNaN(time)) return new Date(time);
    }
  }
  let refusal = OTHER_KIND;
  for (const type of expected.leaves) {
    const leaf = node instanceof Deferred ? node.as(type, expected.type) : node;
    if (leaf instanceof Branch) continue;
    const value = leaf instanceof Refusal ? leaf : convert(leaf, type, isJackson);
    if (!(value instanceof Refusal)) return value;
    if (type.kind === "literal" && type === expected.leaves[0] && isFlags(leaf, expected)) return leaf;
    if (refusal === OTHER_KIND) refusal = value;
  }
  return refusal;
}

/**
 * Reads the names that .NET writes for values: an enum member's name, or `"NaN"` and `"Infinity"`. It is tried last,
 * for text that nothing else accepts. Undefined if the text is no such name.
 */
export function readNamed(node: unknown, expected: Expected): unknown {
  if (typeof node !== "string") return undefined;
  const isNumber = /^(NaN|-?Infinity)$/.test(node) && expected.leaves.some(({ kind }) => kind === "number");
  return isNumber ? Number(node) : enumValueOf(node, expected);
}

/** What a null in the document is read as: null, undefined, or `OTHER_KIND` if it is not allowed. */
export function nullAs(
  { takesNull, takesUndefined }: Expected,
  field: Field | undefined,
  looseNulls: boolean,
): unknown {
  if (takesNull || looseNulls) return null;
  // .NET and Java have no undefined, so they write null for it.
  if (takesUndefined || field?.optional || field?.only) return undefined;
  return field?.unloadable ? null : OTHER_KIND;
}

function convert(leaf: Leaf, type: Type, isJackson: boolean): unknown {
  switch (type.kind) {
    case "literal":
      return (leaf instanceof Numeral ? exactNumber(leaf) : leaf) === type.value ? type.value : OTHER_KIND;
    case "number":
      if (!(leaf instanceof Numeral)) return typeof leaf === "number" ? leaf : OTHER_KIND;
      return exactNumber(leaf) ?? refuse(type, leaf, "A number would lose digits of it. Declare a bigint.");
    case "string":
      return typeof leaf === "string" && type.pattern?.test(leaf) !== false ? leaf : OTHER_KIND;
    case "bigint": {
      const value = toBigint(leaf, type);
      return typeof value === "bigint" && type.pattern?.test(String(value)) === false ? OTHER_KIND : value;
    }
    case "date":
      return toDate(leaf, type, isJackson);
    case "bytes": {
      const bytes = typeof leaf === "string" ? fromBase64(leaf) : leaf instanceof Uint8Array && new Uint8Array(leaf);
      return bytes ? bytesAs(type.platformClass, bytes) : OTHER_KIND;
    }
    default:
      return typeof leaf === type.kind ? leaf : OTHER_KIND;
  }
}

function refuse(type: Type, leaf: Leaf, advice: string): Refusal {
  return new Refusal(expectedButFound(type, leaf, advice));
}

function isDigits(text: string): boolean {
  return /^[+-]?\d+$/.test(text);
}

/** The number, or undefined if it is an integer that would lose digits. A fraction is allowed to round. */
function exactNumber({ text }: Numeral): number | undefined {
  const value = Number(text);
  if (!Number.isFinite(value)) return undefined;
  return !isDigits(text) || String(value) === text || BigInt(value) === BigInt(text) ? value : undefined;
}

/** Where nothing is declared, a whole number that would lose digits is a bigint. */
function readNumeral(numeral: Numeral): unknown {
  return exactNumber(numeral) ?? toBigint(numeral, { kind: "bigint", name: "bigint" });
}

function toBigint(leaf: Leaf, type: ScalarType): unknown {
  if (typeof leaf === "bigint") return leaf;
  if (typeof leaf === "number") return Number.isSafeInteger(leaf) ? BigInt(leaf) : OTHER_KIND;
  const text = leaf instanceof Numeral ? leaf.text.replace(/\.0+$/, "") : leaf;
  if (typeof text !== "string" || !isDigits(text)) return OTHER_KIND;
  return text.length > MAX_DIGITS ? refuse(type, leaf, `It has more than ${MAX_DIGITS} digits.`) : BigInt(text);
}

function toDate(leaf: Leaf, type: Type, isJackson: boolean): unknown {
  if (leaf instanceof Date) return leaf;
  let time: number | string;
  if (typeof leaf === "string") time = timeOf(leaf);
  else if (typeof leaf !== "number") return OTHER_KIND;
  else if (isJackson && Number.isInteger(leaf)) time = inRange(leaf);
  else time = "It could count seconds or milliseconds. Send ISO 8601 text, or give the field a codec.";
  return typeof time === "number" ? new Date(time) : refuse(type, leaf, time);
}

/** The key of a Map that is written as an object, where every key is text. */
export function readMapKey(key: string, expected: Expected): unknown {
  const asText = readLeaf(key, expected);
  if (!(asText instanceof Refusal)) return asText;
  const number = Number(key);
  // .NET writes `1E+21` and `1E-07`.
  const isNumber = String(number) === key || (/^-?\d(\.\d+)?E[+-]\d+$/.test(key) && Number.isFinite(number));
  const other = /^(true|false)$/i.test(key) ? key.length === 4 : isNumber ? number : undefined;
  const value = other === undefined ? (readNamed(key, expected) ?? asText) : readLeaf(other, expected);
  return value === OTHER_KIND ? refuse(expected.type, key, "It is a key of a Map.") : value;
}
