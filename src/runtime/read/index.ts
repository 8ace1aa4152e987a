export type { ParseOptions } from "../options.js";
export { parse } from "./parse.js";
export { jsonSchema } from "../schema/json-schema.js";
