import { planBuilds } from "../init/plan.js";
import { planSafeguards } from "../init/safeguards/index.js";
import type { Location } from "../project/locate.js";
import { runInit } from "./config.js";
import { type Finding, ok, warn } from "./finding.js";

/** A missing safeguard is only a warning. They get a fresh plan, so that their edits do not count as "not set up". */
export function checkSafeguards(location: Location): Finding[] {
  return planSafeguards(planBuilds(location)).map((outcome) => {
    if (outcome.state === "present") return ok(outcome.text);
    if (outcome.state === "advised") return warn(outcome.text, ...outcome.steps);
    return warn(outcome.text, runInit(location.workspace));
  });
}
