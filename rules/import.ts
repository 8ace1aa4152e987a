import { createRequire } from "node:module";
import type plugin from "./index.js";

/** What `import` gets. The CommonJS build serves it, but its types would promise named exports. */
export default createRequire(import.meta.url)("./eslint.cjs") as typeof plugin;
