export type { ParseOptions } from "../options.js";
