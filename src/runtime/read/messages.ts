import type { Type } from "../descriptors.js";
import { membersOf, patternOf } from "./expect/expected.js";
import { Branch, type Leaf, Numeral } from "./document/tree.js";

const SHOWN = 40;

function shorten(text: string): string {
  return text.length > SHOWN ? `${text.slice(0, SHOWN)}…` : text;
}

export function quote(text: string): string {
  return JSON.stringify(shorten(text));
}

export function either(words: readonly string[]): string {
  const distinct = [...new Set(words)];
  const shown = distinct.length > 8 ? [...distinct.slice(0, 7), `one of ${distinct.length - 7} more`] : distinct;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} or ${shown.at(-1) ?? ""}`;
}

const KINDS: Partial<Record<Type["kind"], string>> = {
  string: "a string",
  number: "a number",
  boolean: "a boolean",
  bigint: "a whole number",
  date: "a date",
  bytes: "base64 text",
  undefined: "nothing",
};

export function describeType(type: Type): string {
  const members = membersOf(type);
  if (members.length === 0) return type.name;
  const shown = members.length > 1 ? members.filter(({ kind }) => kind !== "undefined") : members;
  return either(
    shown.map((member) => {
      if (member.kind === "literal") return JSON.stringify(member.value);
      if (patternOf(member)) return `${KINDS[member.kind] ?? ""} (${member.name})`;
      if (member.kind === "list" || member.kind === "tuple") return `a list (${member.name})`;
      return member.kind === "object" ? `an object (${member.name})` : (KINDS[member.kind] ?? member.name);
    }),
  );
}

export function describeNode(node: Leaf | Branch): string {
  if (node instanceof Branch) return node.keys ? "an object" : "a list";
  if (node instanceof Numeral) return `the number ${shorten(node.text)}`;
  if (typeof node === "string") return `the string ${quote(node)}`;
  if (typeof node === "number" || typeof node === "bigint") return `the number ${shorten(String(node))}`;
  return node instanceof Date ? "a date" : node instanceof Uint8Array ? "bytes" : String(node);
}

export function expectedButFound(type: Type, node: Leaf | Branch, advice?: string): string {
  return `Expected ${describeType(type)} but found ${describeNode(node)}.${advice ? ` ${advice}` : ""}`;
}
