import { compiledType, settingsFor } from "../compiled.js";
import type { Type } from "../descriptors.js";
import { toPublicError } from "../failure.js";
import type { ParseOptions } from "../../shared/options.js";
import { bind } from "./bind.js";
import { readDirectly } from "./direct/index.js";
import { withDocument } from "./json/document.js";
import { textOf } from "./json/encoding.js";

/** Reads JSON as a `T`: validates it, makes its class instances, dates and the like, and restores shared objects. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the transformer reads `T`
export function parse<T>(input: string | Uint8Array, options?: ParseOptions): T;
export function parse(input: unknown, options?: ParseOptions, compiled?: Type): unknown {
  const type = compiledType("parse", compiled);
  const settings = settingsFor(type, options);
  try {
    const text = textOf(input, settings);
    const direct = readDirectly(text, type, settings);
    if (direct) return direct.value;
    const make = withDocument(text, type, settings, (document) => bind(document, type, settings));
    return make();
  } catch (error) {
    throw toPublicError(error);
  }
}
