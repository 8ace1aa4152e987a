import { compiledType, settingsFor } from "../runtime/compiled.js";
import type { Type } from "../runtime/descriptors.js";
import { Failure, toPublicError, within } from "../runtime/failure.js";
import type { ParseOptions, Settings } from "../shared/options.js";
import { bind } from "../runtime/read/bind.js";
import { lineAndColumn } from "../runtime/read/document/position.js";
import type { Document } from "../runtime/read/document/tree.js";
import { documentOf } from "./contract/contracts.js";
import { decode } from "./read/decode.js";
import { type Element, nodeOf } from "./read/element.js";
import { Keeper } from "./read/keep.js";
import { pathOf, wrongRoot } from "./read/root.js";
import { Tree } from "./read/tree.js";
import { TypedShaper } from "./read/shaper.js";

/** Reads what DataContractSerializer or XmlSerializer wrote, checks it against `T`, and restores classes and identity. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the transformer reads `T`
export function fromXml<T>(input: string | Uint8Array, options?: ParseOptions): T;
export function fromXml(input: unknown, options?: ParseOptions, compiled?: Type): unknown {
  const type = compiledType("fromXml", compiled);
  const settings = settingsFor(type, options);
  try {
    return read(decode(input, settings), type, settings);
  } catch (error) {
    throw toPublicError(error);
  }
}

function read(text: string, type: Type, settings: Settings): unknown {
  const document = documentOf(type);
  const { contracts } = document;
  const locate = (at: number): string => lineAndColumn(text, at);
  const shaper = new TypedShaper(contracts);
  const tree = new Tree(shaper, text, settings);
  let root: Element;
  try {
    root = tree.parse();
  } catch (error) {
    throw pathOf(contracts, contracts.of(type), tree.open).reduce(within, within(error));
  }
  const problem = wrongRoot(document, root);
  if (problem) throw new Failure("invalid", `${problem}. (${locate(root.at)})`);

  const targets = (shaper.targets = tree.targets);
  const keeper = new Keeper(shaper);
  const keep: Document["keep"] = (owner, unknown) => keeper.keep(owner, unknown);
  const make = bind({ root: nodeOf(root), targets, omitsNulls: true, locate, keep }, type, settings);
  const value = make();
  keeper.finish();
  return value;
}
