import { Failure } from "../../failure.js";
import { type Node, Numeral } from "../document/tree.js";
import { quote } from "../messages.js";

/** Thrown on finding that the document uses `$id` and `$ref` after all, so that it is read again in that mode. */
export class UsesReferences extends Failure {
  constructor() {
    super("invalid", "The document uses references.");
  }
}

export function idOf(node: Node | undefined): string | undefined {
  if (typeof node === "string") return node;
  return typeof node === "number" ? String(node) : node instanceof Numeral ? node.text : undefined;
}

export function duplicateId(id: string): Failure {
  return new Failure("invalid", `Two objects have the id ${quote(id)}.`);
}
