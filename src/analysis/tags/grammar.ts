import { ALLOWED } from "../../shared/option-values.js";

export type TagName = "serializable" | "serialize";

/**
 * What an option takes: `flag` no value, `text` any text, `uri` any text or `""`, and `count` a whole number. A list
 * gives the allowed values, and `undefined` in it makes the value optional.
 */
export type OptionValue = "flag" | "text" | "uri" | "count" | readonly (string | undefined)[];

interface TagGrammar {
  readonly options: ReadonlyMap<string, OptionValue>;
  /** Each option, with those that cannot stand beside it. */
  readonly conflicts: Readonly<Record<string, readonly string[]>>;
}

export const GRAMMAR: Readonly<Record<TagName, TagGrammar>> = {
  serializable: {
    options: new Map<string, OptionValue>([
      ["cycles", ALLOWED.cycles.map(String)],
      ["opt-in", "flag"],
      ["naming", ["camel", "snake", "pascal", "kebab"]],
      ["subtypes", "text"],
      ["name", "text"],
      ["namespace", "uri"],
      ["with", "text"],
      ["discriminator", "text"],
    ]),
    conflicts: { with: ["opt-in", "naming", "subtypes", "discriminator"] },
  },
  serialize: {
    options: new Map<string, OptionValue>([
      ["ignore", "flag"],
      ["include", "flag"],
      ["name", "text"],
      ["key", "flag"],
      ["ref", [undefined, "bare"]],
      ["output-only", "flag"],
      ["input-only", "flag"],
      ["with", "text"],
      ["acyclic", "flag"],
      ["order", "count"],
    ]),
    conflicts: {
      ignore: ["include", "name", "key", "ref", "output-only", "input-only", "with", "acyclic", "order"],
      "input-only": ["output-only", "key"],
      ref: ["with", "acyclic"],
    },
  },
};
