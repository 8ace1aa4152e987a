import { sourceFilesOf } from "../../project/source-files.js";
import type { Setup } from "../setup.js";
import { planAssertion } from "./assertion.js";
import { entryFilesOf } from "./entry-files.js";
import { checkGuard } from "./guard.js";
import { checkInterceptorInTests, planInterceptor } from "./interceptor.js";
import type { Outcome } from "./outcome.js";

export type { Outcome };

/** Adds to a planned set-up what a build works without, but an app should have. */
export function planSafeguards(setup: Setup): Outcome[] {
  const sources = sourceFilesOf(setup.workspace);
  const entries = entryFilesOf(setup);
  return [
    ...checkGuard(setup),
    ...planInterceptor(setup, sources, entries),
    ...checkInterceptorInTests(setup, sources),
    ...planAssertion(setup, sources, entries),
  ];
}
