import { CALLS } from "../../src/analysis/calls.js";
import { mentionsTag } from "../../src/analysis/tags/comments.js";

/** Whether a file has a tag or imports the package, as far as its text tells. */
export function mayUseCyclesafe(text: string): boolean {
  return mentionsTag(text) || /["']cyclesafe(\/xml)?["']/.test(text);
}

/** Whether anything in the text could be rewritten. `callNames` are those that a project gives to our functions. */
export function mayBeRewritten(text: string, callNames: Iterable<string> = Object.keys(CALLS)): boolean {
  return mentionsTag(text) || /\bclass\b/.test(text) || [...callNames].some((name) => text.includes(name));
}
