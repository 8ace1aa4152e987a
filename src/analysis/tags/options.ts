import { compileErrors } from "../../diagnostics/compile.js";
import { nearest } from "../../diagnostics/nearest.js";
import type { Message, Place, Problem } from "../../model/problem.js";
import { GRAMMAR, type OptionValue, type TagName } from "./grammar.js";
import type { Word } from "./split-options.js";

export interface Option {
  /** Empty for a flag. */
  readonly value: string;
  /** Undefined for an option that comes from the config. */
  readonly place: Place | undefined;
}

/** The valid options of one declaration, by name. */
export type Options = ReadonlyMap<string, Option>;

/** Checks all the words of one declaration together, and keeps the valid ones. */
export function checkOptions(
  tag: TagName,
  words: readonly Word[],
  placeOf: (word: Word) => Place | undefined,
  report: (problem: Problem) => void,
): Options {
  const options = new Map<string, Option>();
  for (const word of words) {
    const error = findError(tag, word, options);
    if (error) report({ ...error, place: placeOf(word) });
    else options.set(word.name, { value: word.value ?? "", place: placeOf(word) });
  }
  return options;
}

function findError(tag: TagName, { name, value }: Word, earlier: Options): Message | undefined {
  const { options, conflicts } = GRAMMAR[tag];
  const takes = options.get(name);
  if (!takes) return compileErrors.unknownOption(tag, name, nearest(name, options.keys()), [...options.keys()]);
  if (earlier.has(name)) return compileErrors.repeatedOption(name);
  const rival =
    [...earlier.keys()].find((other) => conflicts[name]?.includes(other) ?? false) ??
    [...earlier.keys()].find((other) => conflicts[other]?.includes(name));
  return rival ? compileErrors.contradictoryOptions(name, rival) : findValueError(name, takes, value);
}

function findValueError(name: string, takes: OptionValue, value: string | undefined): Message | undefined {
  if (takes === "flag") return value === undefined ? undefined : compileErrors.badOptionValue(name, "no value");
  if (takes === "count")
    return /^\d+$/.test(value ?? "") ? undefined : compileErrors.badOptionValue(name, "a whole number");
  if (takes === "uri" && value === "") return undefined;
  if (takes === "text" || takes === "uri")
    return value ? undefined : compileErrors.badOptionValue(name, `a value, as in ${name}=…`);
  if (takes.includes(value)) return undefined;
  const values = takes.filter((one) => one !== undefined);
  return compileErrors.badOptionValue(
    name,
    takes.map((one) => one ?? "no value").join(" or "),
    value && nearest(value, values),
  );
}
