import { compiledType } from "../runtime/compiled.js";
import type { Type } from "../runtime/descriptors.js";
import { toPublicError } from "../runtime/failure.js";
import type { WriteOptions } from "../shared/options.js";
import { interpret, slotFor } from "../runtime/write/interpreter.js";
import { documentOf } from "./contract/contracts.js";
import { walkFor } from "./write/references.js";
import { XmlRenderer } from "./write/renderer.js";

export interface XmlOptions extends Omit<WriteOptions, "arrays"> {
  /** A number of spaces, or a string of spaces and tabs. */
  indent?: number | string;
}

/** Writes the fields that `T` declares as DataContractSerializer would. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the transformer reads `T`
export function toXml<T>(value: T, options?: XmlOptions): string;
export function toXml(value: unknown, options?: XmlOptions, compiled?: Type): string {
  const type = compiledType("toXml", compiled);
  const walk = walkFor(type, options);
  const renderer = new XmlRenderer(walk, documentOf(type));
  try {
    const slot = slotFor(type);
    const { output } = renderer.elements;
    return output.collect(() => {
      interpret(walk, renderer, slot, value);
      // An ORM's stub that lacks its key writes nothing, but a document needs a root element.
      if (output.isEmpty) renderer.leaf(slot, null);
    });
  } catch (error) {
    throw toPublicError(error);
  }
}
