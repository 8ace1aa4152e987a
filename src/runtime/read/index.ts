export type { ParseOptions } from "../options.js";
export { parse } from "./parse.js";
