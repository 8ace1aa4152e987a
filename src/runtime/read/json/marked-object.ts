import type { Type } from "../../descriptors.js";
import { expect } from "../expect/expected.js";
import { type Keys, keysOf } from "../document/keys.js";
import { entryTypeOf } from "../expect/index-signatures.js";
import { hasTypeName, typeNamed } from "../expect/subtypes.js";
import { Branch, Deferred, type Node, Refusal } from "../document/tree.js";
import { duplicateId, idOf, UsesReferences } from "./ids.js";
import { marksOf } from "./marks.js";

/** What an object needs to know of the ids in the rest of its document. */
export interface DocumentIds {
  readonly isLinkedData: boolean;
  readonly repeatedIds: ReadonlySet<string>;
  canBeMark(id: string): boolean;
}

/** Whether a value of the type can have this key as data. */
function holds(type: Type, key: string): boolean {
  if (type.kind === "converted") return expect(type.result).compounds.some((one) => one !== type && holds(one, key));
  if (type.kind !== "object") return type.kind === "any" || type.kind === "map";
  const has = (one: Type): boolean =>
    one.kind === "object" && (entryTypeOf(one, key) !== undefined || one.fields.some((field) => field.key === key));
  return has(type) || (type.subtypes?.some(has) ?? false);
}

/**
 * An object with keys such as `$type` or `@id`, in a document with no known references. Only the declared type can tell
 * whether those keys are data.
 */
export class MarkedObject extends Deferred {
  readonly #metadata: DocumentIds;
  readonly #keys: Keys;
  readonly #values: readonly Node[];
  readonly #special: readonly string[];
  #type: Type | undefined;
  #shaped: Branch | Refusal | undefined;

  constructor(metadata: DocumentIds, keys: Keys, values: readonly Node[], special: readonly string[]) {
    super();
    this.#metadata = metadata;
    this.#keys = keys;
    this.#values = values;
    this.#special = special;
  }

  as(type: Type, declared: Type): string | Branch | Refusal {
    const boxed = type.kind === "bytes" ? this.#values[this.#keys.about(marksOf, marksOf).boxed] : undefined;
    if (typeof boxed === "string") return boxed;
    if (this.#shaped && this.#type === type) return this.#shaped;
    const { compounds } = expect(declared);
    const isMark = (key: string): boolean => {
      const id = key === "$id" || key === "$ref" ? idOf(this.#values[this.#keys.names.indexOf(key)]) : undefined;
      const hasItsForm = key === "$values" || (id !== undefined && this.#metadata.canBeMark(id));
      return hasItsForm && !compounds.some((one) => holds(one, key));
    };
    if (compounds.length > 0 && this.#special.some(isMark)) throw new UsesReferences();
    this.#type = type;
    return (this.#shaped = type.kind === "object" ? this.#asObject(type) : new Branch(this.#keys, this.#values));
  }

  #asObject(type: Type): Branch | Refusal {
    const { names } = this.#keys;
    const values = this.#values;
    const { isLinkedData, repeatedIds } = this.#metadata;
    const id = isLinkedData || holds(type, "@id") ? undefined : this.id;
    if (id !== undefined && repeatedIds.has(id)) throw duplicateId(id);

    const isJacksonType = !names.includes("$type") && !isLinkedData && !holds(type, "@type");
    const typeAt = names.indexOf(isJacksonType ? "@type" : "$type");
    const typeName = idOf(values[typeAt]);
    const selects = typeAt >= 0 && hasTypeName(type);
    if (selects && typeName === undefined) return new Refusal("Expected a string or a number as $type.");
    // Json.NET can put a `$type` on every object. Drop it if it names this type; otherwise it is an ordinary key.
    const isNamed = selects || (typeName !== undefined && !holds(type, "$type") && typeNamed([type], typeName));

    const idAt = id === undefined ? -1 : names.indexOf("@id");
    const isData = (_: unknown, at: number): boolean => at !== idAt && !(isNamed && at === typeAt);
    const unescaped = (name: string): string => (hasTypeName(type) && /^\$\$+type$/.test(name) ? name.slice(1) : name);
    const branch = new Branch(keysOf(names.filter(isData).map(unescaped)), values.filter(isData));
    branch.id = id;
    if (isNamed) branch.typeName = typeName;
    if (isNamed && !isJacksonType) branch.typeMark = values[typeAt];
    return branch;
  }
}
