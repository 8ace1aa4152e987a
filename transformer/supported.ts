import { setupErrors } from "../src/diagnostics/setup.js";
import type { Message } from "../src/model/problem.js";

/** What is wrong with that version of TypeScript, if anything. This file loads no compiler. */
export function unsupportedTypeScript(version: string): Message | undefined {
  return /^(5\.[4-9]|6\.0)\./.test(version) ? undefined : setupErrors.unsupportedTypeScript(version, "5.4 to 6.0");
}

/** For a tool that takes no diagnostics. A stack would only bury the message. */
export function buildError(problem: Message | string): Error {
  const error = new Error(typeof problem === "string" ? problem : `error TS${problem.code}: ${problem.text}`);
  error.stack = error.message;
  return error;
}
