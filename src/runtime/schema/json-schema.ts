import { compiledType, settingsFor } from "../compiled.js";
import type { Type } from "../descriptors.js";
import type { ParseOptions, StringifyOptions } from "../../shared/options.js";
import { Describer } from "./describer.js";

/** The JSON Schema (draft 2020-12, as in OpenAPI 3.1) of what `stringify<T>` writes under the same options. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters, @typescript-eslint/no-unused-vars -- the transformer reads `T`
export function jsonSchema<T>(options?: StringifyOptions & ParseOptions): Record<string, unknown>;
export function jsonSchema(options?: StringifyOptions & ParseOptions, compiled?: Type): Record<string, unknown> {
  const type = compiledType("jsonSchema", compiled);
  return new Describer(type, settingsFor(type, options)).schema();
}
