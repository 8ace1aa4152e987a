import builds from "../../tsdown.config.js";
import { root } from "../support/project.js";
import { counters } from "./instrument.js";

/** Replaces the code of an ordinary build, and leaves its declarations. */
export default builds.map((build) => ({
  ...build,
  cwd: root,
  dts: false,
  clean: false,
  plugins: [counters, ...(build.plugins ?? [])],
}));
