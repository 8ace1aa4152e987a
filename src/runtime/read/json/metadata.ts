import { Failure } from "../../failure.js";
import type { Keys } from "../document/keys.js";
import { Branch, type Node, Reference, type Target } from "../document/tree.js";
import { duplicateId, idOf, UsesReferences } from "./ids.js";
import { type DocumentIds, MarkedObject } from "./marked-object.js";
import { isAddress, marksBesideRef, marksOf, specialKeysOf } from "./marks.js";

/** Takes ids, references and type names out of the objects of one JSON document. */
export class Metadata implements DocumentIds {
  /** If true, `$id`, `$ref`, `$values` and `$type` are never data. Otherwise the declared type decides. */
  readonly usesReferences: boolean;
  readonly targets: Map<string, Target> = new Map();
  /** Values of `@id` that several objects have. That is an error only where they are not data. */
  readonly repeatedIds: Set<string> = new Set();
  /** JSON-LD has `@id` too, which names a resource and can be repeated. */
  isLinkedData = false;
  /** Some object starts with `"$id":"1"`, which was taken for data. If that fails, the document is read again. */
  hasFirstId = false;

  /** The values of `$id` and `$ref` in a document that has not shown that it uses references. */
  readonly #ids = new Set<string>();
  readonly #refs = new Set<string>();
  #hasDataRef = false;
  #isSchema: boolean | undefined;
  readonly #isSignOfReferences: (id: string) => boolean;

  /** `isSignOfReferences` is asked about the `$id` of each outermost object. */
  constructor(usesReferences: boolean, isSignOfReferences: (id: string) => boolean) {
    this.usesReferences = usesReferences;
    this.#isSignOfReferences = isSignOfReferences;
  }

  /**
   * Makes the node for an object. Pass `isOutermost: false` if its `$id` was written with an escape, which marks it as
   * data.
   */
  object(keys: Keys, values: Node[], isOutermost: boolean): Node {
    if (this.usesReferences) return this.#withoutMarks(keys, values);
    if (isOutermost && keys.about(hasContext, hasContext).isThere) this.isLinkedData = true;
    const special = keys.about(specialKeysOf, specialKeysOf);
    if (special.length === 0) return new Branch(keys, values);

    const { names } = keys;
    const mark = isOutermost ? values[names.indexOf("$id")] : undefined;
    if (typeof mark === "string" && this.#isSignOfReferences(mark)) throw new UsesReferences();
    this.#note(names, values);
    const object = new MarkedObject(this, keys, values, special);
    const id = (object.id = idOf(values[names.indexOf("@id")]));
    if (id !== undefined && this.targets.has(id)) this.repeatedIds.add(id);
    else if (id !== undefined) this.targets.set(id, object);
    return object;
  }

  /** Whether this `$id` or `$ref` could be a mark, and not part of a JSON Schema. Call it only after the scan. */
  canBeMark(id: string): boolean {
    this.#isSchema ??=
      this.#hasDataRef ||
      [...this.#refs].some((ref) => !this.#ids.has(ref) && (isAddress(ref) || this.#ids.size === 0));
    return !this.#isSchema || /^\d+$/.test(id);
  }

  #note(names: readonly string[], values: readonly Node[]): void {
    const [id, ref] = ["$id", "$ref"].map((key) => idOf(values[names.indexOf(key)]));
    if (id !== undefined) this.#ids.add(id);
    if (ref !== undefined) this.#refs.add(ref);
    this.#hasDataRef ||= hasDataRef(values, names.indexOf("$ref"));
    this.hasFirstId ||= names[0] === "$id" && values[0] === "1";
  }

  #withoutMarks(keys: Keys, values: Node[]): Node {
    let marks = keys.about(marksOf, marksOf);
    if (hasDataRef(values, marks.ref)) marks = keys.about(marksBesideRef, marksBesideRef);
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
      if (marks.type >= 0) branch.typeName = required("$type", (branch.typeMark = values[marks.type]));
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

/** Whether `$ref` is data, as in `{ "$ref": "#/Pet", "title": "…" }`. A real reference has no other keys. */
function hasDataRef(values: readonly Node[], at: number): boolean {
  const ref = at >= 0 && values.length > 1 ? values[at] : undefined;
  return typeof ref === "string" && isAddress(ref);
}

function hasContext(names: readonly string[]): { isThere: boolean } {
  return { isThere: names.includes("@context") };
}

function required(mark: string, node: Node | undefined): string {
  const text = idOf(node);
  if (text === undefined) throw new Failure("invalid", `Expected a string or a number as ${mark}.`);
  return text;
}
