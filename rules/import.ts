import { createRequire } from "node:module";
import type plugin from "./index.js";

/** The entry for `import`. It loads the CommonJS build, whose own types would promise named exports that it lacks. */
export default createRequire(import.meta.url)("./eslint.cjs") as typeof plugin;
