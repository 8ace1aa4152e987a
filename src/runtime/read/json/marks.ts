import { RESERVED_KEY } from "../../reserved-keys.js";
import { type Keys, keysOf } from "../document/keys.js";

/** A mark is a key that is not data, such as `$id`. These are their positions among an object's keys, or -1. */
export interface Marks {
  readonly id: number;
  readonly ref: number;
  readonly values: number;
  readonly type: number;
  /** Json.NET's `{"$type":"System.Byte[]","$value":"…"}` stands for its `$value`. */
  readonly boxed: number;
  /** The positions of the other keys, and those keys without their escapes. */
  readonly dataAt: readonly number[];
  readonly data: Keys;
  /** A mark that is there twice. */
  readonly repeated: string | undefined;
}

const MARKS = ["$id", "$ref", "$values", "$type"];

/** Keys that could be marks, or escaped ones, in some document. */
export function isSpecial(key: string): boolean {
  return key === "@id" || key === "@type" || RESERVED_KEY.test(key);
}

/** Whether an id or a reference looks like the address of a schema, as in OpenAPI: `#/$defs/Pet`, `pet.json`. */
export function isAddress(id: string): boolean {
  return /[#/:]|\.[a-z]+$/i.test(id);
}

/** The marks of an object in a document that uses references. */
export function marksOf(names: readonly string[]): Marks {
  return marksAmong(names, MARKS);
}

/** The same, for an object whose `$ref` is data. */
export function marksBesideRef(names: readonly string[]): Marks {
  return { ...marksAmong(names, ["$id", "$values", "$type"]), ref: -1 };
}

function marksAmong(names: readonly string[], marks: readonly string[]): Marks {
  const dataAt = names.flatMap((name, at) => (marks.includes(name) ? [] : at));
  const data = names.filter((name) => !marks.includes(name));
  return {
    id: names.indexOf("$id"),
    ref: names.indexOf("$ref"),
    values: names.indexOf("$values"),
    type: names.indexOf("$type"),
    boxed: names.length === 2 && names.includes("$type") ? names.indexOf("$value") : -1,
    dataAt,
    data: keysOf(data.map((name) => (name.startsWith("$$") && RESERVED_KEY.test(name) ? name.slice(1) : name))),
    repeated: MARKS.find((mark) => names.indexOf(mark) !== names.lastIndexOf(mark)),
  };
}

export function specialKeysOf(names: readonly string[]): readonly string[] {
  return [...new Set(names.filter(isSpecial))];
}
