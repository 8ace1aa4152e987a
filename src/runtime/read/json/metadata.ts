import { Failure } from "../../failure.js";
import type { Keys } from "../keys.js";
import { Branch, type Node, Numeral, Reference, type Target } from "../tree.js";
import { quote } from "../words.js";
import { MarkedObject } from "./marked-object.js";
import { marksOf, specialKeysOf } from "./marks.js";

/** Ends a reading that took the document for one without references. */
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

/** Takes ids, references and type names out of the objects of one JSON document. */
export class Metadata {
  /** Then `$id`, `$ref`, `$values` and `$type` are never data. Otherwise the declared type decides. */
  readonly usesReferences: boolean;
  readonly targets: Map<string, Target> = new Map();
  /** Values of `@id` that several objects have. That is an error only where they are not data. */
  readonly repeatedIds: Set<string> = new Set();
  /** JSON-LD has `@id` too, which names a resource and can be repeated. */
  isLinkedData = false;

  readonly #isSignOfReferences: (id: string) => boolean;

  /** `isSignOfReferences` is asked about the `$id` of each outermost object. */
  constructor(usesReferences: boolean, isSignOfReferences: (id: string) => boolean) {
    this.usesReferences = usesReferences;
    this.#isSignOfReferences = isSignOfReferences;
  }

  /** `isOutermost` is false for an object whose `$id` is spelt as data. */
  object(keys: Keys, values: Node[], isOutermost: boolean): Node {
    if (this.usesReferences) return this.#withoutMarks(keys, values);
    if (isOutermost && keys.about(hasContext, hasContext).isThere) this.isLinkedData = true;
    const special = keys.about(specialKeysOf, specialKeysOf);
    if (special.length === 0) return new Branch(keys, values);

    const { names } = keys;
    const mark = isOutermost ? values[names.indexOf("$id")] : undefined;
    if (typeof mark === "string" && this.#isSignOfReferences(mark)) throw new UsesReferences();
    const object = new MarkedObject(this, keys, values, special);
    const id = (object.id = idOf(values[names.indexOf("@id")]));
    if (id !== undefined && this.targets.has(id)) this.repeatedIds.add(id);
    else if (id !== undefined) this.targets.set(id, object);
    return object;
  }

  #withoutMarks(keys: Keys, values: Node[]): Node {
    const marks = keys.about(marksOf, marksOf);
    const { dataAt } = marks;
    if (marks.repeated) throw new Failure("invalid", `The key "${marks.repeated}" is there twice. Keep one.`);
    if (marks.ref >= 0) {
      if (values.length > 1)
        throw new Failure("invalid", "An object with $ref stands for another, so it can have no other key.");
      return new Reference(required("$ref", values[marks.ref]));
    }

    if (marks.boxed >= 0) return values[marks.boxed] as Node;

    let branch: Branch;
    if (marks.values < 0) {
      branch = new Branch(
        marks.data,
        dataAt.length === values.length ? values : dataAt.map((at) => values[at] as Node),
      );
      if (marks.type >= 0) branch.typeName = required("$type", values[marks.type]);
    } else {
      const list = values[marks.values];
      if (!(list instanceof Branch) || list.keys || list.id !== undefined || dataAt.length > 0) {
        throw new Failure(
          "invalid",
          "An object with $values stands for a list, so it has to hold a list and no other data.",
        );
      }
      branch = list;
    }
    if (marks.id >= 0) {
      const { size } = this.targets;
      const id = (branch.id = required("$id", values[marks.id]));
      if (this.targets.set(id, branch).size === size) throw duplicateId(id);
    }
    return branch;
  }
}

function hasContext(names: readonly string[]): { isThere: boolean } {
  return { isThere: names.includes("@context") };
}

function required(mark: string, node: Node | undefined): string {
  const text = idOf(node);
  if (text === undefined) throw new Failure("invalid", `Expected a string or a number as ${mark}.`);
  return text;
}
