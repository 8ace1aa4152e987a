import type { LiteralType } from "../../runtime/descriptors.js";
import { Failure } from "../../runtime/failure.js";
import { isoText } from "../../runtime/fast/iso-text.js";
import { base64 } from "../../runtime/write/base64.js";
import type { Leaf } from "../../runtime/write/values.js";
import type { Form } from "../contract/forms.js";

/* eslint-disable no-control-regex -- these are the characters that XML escapes or cannot hold */
const NEEDS_CARE = /[\0-\x08\x0b-\x1f&<>\ud800-\udfff\ufffe\uffff]/;
const NOT_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\p{Surrogate}\ufffe\uffff]/u;
/* eslint-enable no-control-regex */

const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#x9;",
  "\n": "&#xA;",
  "\r": "&#xD;",
};

function escape(text: string, special: RegExp): string {
  const at = text.search(NOT_IN_XML);
  if (at < 0) return text.replace(special, (character) => ESCAPES[character] ?? character);
  const code = text.charCodeAt(at).toString(16).toUpperCase().padStart(4, "0");
  throw new Failure("invalid", `XML cannot hold the character U+${code}, at index ${at}. Remove it, or write bytes.`);
}

/** A parser would turn a bare carriage return into a line feed. */
export function escapeText(text: string): string {
  return NEEDS_CARE.test(text) ? escape(text, /[&<>\r]/g) : text;
}

export function escapeAttribute(text: string): string {
  return escape(text, /[&<>"\t\n\r]/g);
}

/** The content of a leaf's element, before it is escaped: null for `i:nil`, and a number where digits say it all. */
export function contentOf(value: Leaf, form: Form): string | number | null {
  if (typeof value === "string") return value;
  if (typeof value === "number") {
    if (form.kind === "enum") return enumText(value, form.literals) || numberText(value);
    return value >= 1e-6 && value < 1e21 ? value : numberText(value);
  }
  if (typeof value !== "object") return value === true ? "true" : String(value);
  return value && ("getTime" in value ? dateText(value) : base64(value));
}

export function numberText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value > 0 ? "INF" : "-INF";
  if (value === 0) return Object.is(value, -0) ? "-0" : "0";
  const size = Math.abs(value);
  if ((size >= 1e-6 && size < 1e21) || size < 1e-28 || size >= 1e29) return String(value);
  // In this range the reader may be a .NET decimal, which takes no exponent, so write out all the digits.
  const [mantissa = "", exponent = ""] = String(size).split("e");
  const [digits, places] = [mantissa.replace(".", ""), Number(exponent)];
  return (
    (value < 0 ? "-" : "") + (places < 0 ? `0.${"0".repeat(-places - 1)}${digits}` : digits.padEnd(places + 1, "0"))
  );
}

/** The member's name or, as for a `[Flags]` enum, the names of those that add up to the value. */
function enumText(value: number, literals: readonly LiteralType[]): string {
  const member = literals.find((literal) => literal.value === value);
  if (member) return member.enumMember?.name ?? "";
  let left = value;
  const names = literals.flatMap(({ value: bits, enumMember }) => {
    if (typeof bits !== "number" || bits === 0 || (left & bits) !== bits) return [];
    left -= bits;
    return enumMember?.name ?? [];
  });
  return left === 0 ? names.join(" ") : "";
}

/** In UTC, with no zeros at the end of the fraction. */
function dateText(value: Date): string | null {
  const text = isoText(value);
  if (text === null) return null;
  const iso = text.length > 24 ? text.replace(/^(?:\+|(-))0{0,2}/, "$1") : text;
  let end = iso.length - 1;
  while (iso[end - 1] === "0") end--;
  return end === iso.length - 1 ? iso : `${iso.slice(0, iso[end - 1] === "." ? end - 1 : end)}Z`;
}
