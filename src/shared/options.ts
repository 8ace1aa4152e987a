export type CyclePolicy = "key" | "preserve" | "omit" | "null" | "error";

export interface LimitOptions {
  /** Levels of objects and lists. Default 200,000. */
  maxDepth?: number;
  /** Objects in one document. Default 5,000,000; streams have no default. */
  maxItems?: number;
  /** Characters of text. Default 256 × 2²⁰; streams have no default. */
  maxLength?: number;
}

/** Options that decide what is written, in any format. */
export interface WriteOptions extends LimitOptions {
  /** What to write for an object met inside itself. Default `"key"`. */
  cycles?: CyclePolicy;
  /** With `cycles: "preserve"`, `"wrapped"` gives lists an identity too. Default `"plain"`. */
  arrays?: "plain" | "wrapped";
  /** Write relations in full, as keys, not at all, or this many deep. Default `"all"`. */
  relations?: "all" | "keys" | "none" | number;
  /** Whether fields that are `null` are written. Default `"keep"`. */
  nulls?: "keep" | "omit";
}

export interface StringifyOptions extends WriteOptions {
  /** As the third argument of `JSON.stringify`. */
  indent?: number | string;
  /** Escapes `<`, `>`, `&`, U+2028 and U+2029, so the text is safe inside a `<script>`. Default `false`. */
  html?: boolean;
}

export interface PlainOptions extends WriteOptions {
  /** `"native"` keeps Date, bigint, bytes and ObjectId, for BSON and structured clone. Default `"string"`. */
  dates?: "string" | "native";
}

export interface ParseOptions extends LimitOptions {
  /** What to do with a key that the type does not declare. Default `"ignore"`. */
  unknownKeys?: "ignore" | "error" | "keep";
}

export type AnyOptions = StringifyOptions & PlainOptions & ParseOptions;

/** The options of one call, with every default filled in. */
export type Settings = Readonly<Required<AnyOptions>>;
