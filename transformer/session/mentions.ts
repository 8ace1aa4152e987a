import type ts from "typescript";
import { possibleCallNames } from "../../src/analysis/calls/call-names.js";
import { readConfig } from "../../src/analysis/annotations/config.js";
import { mentionsTag } from "../../src/analysis/tags/comments.js";

/** Whether a file has a tag or imports the package, as far as its text tells. */
export function mayUseCyclesafe(text: string): boolean {
  return mentionsTag(text) || /["']cyclesafe(\/xml)?["']/.test(text);
}

/** Whether anything in the text could be rewritten, if it were a file of the program. */
export function mayBeRewritten(text: string, program: ts.Program): boolean {
  if (mentionsTag(text) || /\bclass\b/.test(text)) return true;
  // Any call can be to a wrapper of a sink, whatever its name.
  if (/\(|\bbody\b/.test(text) && readConfig(program).guard) return true;
  return [...possibleCallNames(program)].some((name) => text.includes(name));
}
