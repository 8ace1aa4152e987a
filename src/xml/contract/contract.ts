import type { Field, Type } from "../../runtime/descriptors.js";
import type { Name } from "../names.js";
import type { Tag } from "../write/tag-types.js";
import type { Form } from "./forms.js";

/** A type as DataContractSerializer sees it: its name, and the elements inside it. */
export interface Contract extends Name {
  readonly kind: Form["kind"];
  readonly form: Form;
  /** For an object, in the order in which they are written. */
  readonly fields: readonly Field[];
  readonly members: ReadonlyMap<Field, Member>;
  /** The members of an object, the items of a tuple, or the key and the value of an entry. */
  readonly positions: readonly Member[];
  /** The items of a list; the entries of a dictionary, or of an object's index signature. */
  readonly item: Member | undefined;
}

/** An element that can occur inside a contract. */
export interface Member extends Name {
  readonly declared: Type;
  /** The contract of `declared`, cached on first use. */
  contract: Contract | undefined;
  /** Whether a tag says what `namespace` is. */
  readonly isTagged: boolean;
  /** The tags that were recently made for it, for reuse. */
  readonly tags: Tag[];
}

export function memberOf(name: string, namespace: string, declared: Type, isTagged = false): Member {
  return { name, namespace, declared, contract: undefined, isTagged, tags: [] };
}
