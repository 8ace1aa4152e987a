import type { LiteralType, Type } from "../../runtime/descriptors.js";
import { type Leaf, Numeral, Refusal } from "../../runtime/read/document/tree.js";
import { either, quote } from "../../runtime/read/messages.js";
import { type Form, leafKindOf } from "../contract/forms.js";
import { isBuiltIn, type Name } from "../names.js";
import { numberText } from "../write/text.js";
import type { Element } from "./element.js";

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const INTEGER = /^[+-]?\d+$/;
const SPECIAL = /* @__PURE__ */ new Map([
  ["NaN", NaN],
  ["INF", Infinity],
  ["+INF", Infinity],
  ["-INF", -Infinity],
]);
const BOOLEANS = /* @__PURE__ */ new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

/** The kind of value that a primitive's name stands for; undefined for any other name. */
export function kindOfPrimitive(type: Name | undefined): string | undefined {
  if (!type || !isBuiltIn(type) || type.name === "anyType") return undefined;
  const { name } = type;
  if (/^(unsigned)?long$|integer$/i.test(name)) return "bigint";
  if (/^(unsigned)?(byte|short|int)$|^(float|double|decimal|char)$/i.test(name)) return "number";
  return name === "boolean" ? name : name === "dateTime" ? "date" : name === "base64Binary" ? "bytes" : "string";
}

/** Ranks how well a type fits an `i:type`: 3 for the same name, 2 for the same kind, 1 if both are numeric, else 0. */
function suits(type: Type, said: Name, kind: string): number {
  if ("xsd" in type && type.xsd === said.name) return 3;
  const own = leafKindOf(type);
  return own === kind ? 2 : [own, kind].every((one) => one === "number" || one === "bigint") ? 1 : 0;
}

/** The text of an element as `type`, which is one of the choices of `form`. Its `i:type` can rule that out. */
export function leafIn({ text, marks }: Element, type: Type, form: Form): Leaf | Refusal {
  const choices = form.kind === "enum" ? form.literals : form.kind === "open" ? form.choices : [type];
  const { type: said } = marks;
  const kind = kindOfPrimitive(said);
  // Text in place of an object is that object's key, and `bind` checks it later.
  if (said && kind && type.kind !== "object") {
    const own = suits(type, said, kind);
    if (own === 0 || choices.some((choice) => suits(choice, said, kind) > own))
      return new Refusal(`The i:type ${said.name} does not fit here, or the text is not of that type.`);
  }
  if (type.kind !== "literal") return leafOf(text, type.kind);
  const value = literalOf(text, type, choices);
  if (form.kind !== "enum" || typeof type.value !== "number" || typeof value !== "string") return value;
  const names = form.literals.map(({ enumMember }) => enumMember?.name ?? "");
  const isMember = form.literals.some((literal) => literal.value === value);
  return isMember ? value : new Refusal(`Expected ${either(names)} but found ${quote(value)}.`);
}

/** Text as a value of this kind, or in the form that the binder takes for one. Other text is given back as it is. */
export function leafOf(text: string, kind: string): Leaf {
  if (kind === "string") return text;
  const trimmed = text.trim();
  switch (kind) {
    case "number":
      return NUMBER.test(trimmed) ? numberOf(trimmed) : (SPECIAL.get(trimmed) ?? text);
    case "bigint":
      return INTEGER.test(trimmed) ? digitsOf(trimmed) : text;
    case "boolean":
      return BOOLEANS.get(trimmed) ?? text;
    case "date":
      // ECMAScript gives a year outside 0 to 9999 a sign and six digits.
      return trimmed.replace(
        /^(?:(-)(\d{4,6})|(\d{5,6}))(?=-)/,
        (_whole, minus?: string, before?: string, after?: string) =>
          (minus ?? "+") + (before ?? after ?? "").padStart(6, "0"),
      );
    default:
      return trimmed;
  }
}

/** A number that may lose digits is passed on as a `Numeral`, for `bind` to accept or refuse. */
function numberOf(text: string): number | Numeral {
  const value = Number(text);
  const isDoubtful = text.length > 15 && INTEGER.test(text) && numberText(value) !== text;
  return isDoubtful ? new Numeral(digitsOf(text)) : Number.isFinite(value) ? value : new Numeral(text);
}

function digitsOf(integer: string): string {
  return integer.replace(/^(?:\+|(-))?0*(?=\d)/, "$1");
}

/** A member of an enum goes by its name, or by its value; the names of several flags add up. */
function literalOf(text: string, type: LiteralType, choices: readonly Type[]): Leaf {
  const trimmed = text.trim();
  const literals = choices.filter((choice) => choice.kind === "literal");
  const exact = literals.find(({ value }) => value === text) ?? literals.find(({ value }) => value === trimmed);
  if (exact) return exact.value;
  const valueOf = (name: string): unknown => literals.find(({ enumMember }) => enumMember?.name === name)?.value;
  const named = valueOf(trimmed);
  if (named !== undefined) return named as Leaf;
  const flags = trimmed.split(/\s+/, 65).map(valueOf);
  const areFlags = flags.every((flag): flag is number => typeof flag === "number" && flag !== 0);
  return areFlags ? flags.reduce((sum, flag) => sum | flag) : leafOf(text, leafKindOf(type));
}
