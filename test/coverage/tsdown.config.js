import { constantBindings } from "../../build/constant-bindings.js";
import builds from "../../tsdown.config.js";
import { root } from "../support/project.js";
import { counters } from "./instrument.js";

/** Replaces the code of an ordinary build, and leaves its declarations. */
export default builds.map((build) => ({
  ...build,
  cwd: root,
  dts: false,
  clean: false,
  // A counter is a function that replaces itself, so it cannot be made a constant.
  plugins: [counters, ...(build.plugins ?? []).filter((plugin) => plugin !== constantBindings)],
}));
