export type { ParseOptions } from "../../shared/options.js";
export { parse } from "./parse.js";
export { jsonSchema } from "../schema/json-schema.js";
