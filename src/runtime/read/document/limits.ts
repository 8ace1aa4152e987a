import { Failure } from "../../failure.js";
import type { Settings } from "../../../shared/options.js";

export function pastLimit(settings: Settings, option: "maxDepth" | "maxItems" | "maxLength"): Failure {
  return new Failure("limit", `The input is past ${option} (${settings[option]}). Raise it if you trust the input.`);
}
