import type { Type } from "../../runtime/descriptors.js";
import type { Contract } from "../contract/contract.js";
import type { Contracts } from "../contract/contracts.js";
import { taggedNamespace } from "../contract/type-names.js";
import { type Name, sameName } from "../names.js";
import type { Element } from "./element.js";
import { isFamiliar } from "./members.js";

export function withSubtypes(types: readonly Type[]): Type[] {
  return types.flatMap((type) => [type, ...((type.kind === "object" && type.subtypes) || [])]);
}

/** The candidates that a name can mean. A namespace counts where a tag gives one, or where it tells two apart. */
export function named(contracts: Contracts, candidates: readonly Type[], name: Name, element: Element): Type[] {
  const alike = candidates.filter((type) => {
    const contract = contracts.of(type);
    if (contract.name !== name.name) return false;
    return taggedNamespace(type) === undefined || isFamiliar(name.namespace, contract, element.name);
  });
  const exact = alike.filter((type) => sameName(contracts.of(type), name));
  return exact.length > 0 ? exact : alike;
}

/** Whether an element can be this member of a union, as far as its `i:type` says. */
export function admits(contracts: Contracts, element: Element, type: Type, choices: readonly Type[]): boolean {
  const { type: said } = element.marks;
  const meant = said ? named(contracts, withSubtypes(choices), said, element) : [];
  const { kind, item } = contracts.of(type);
  // The members of a literal union share one XML type name, so it is the text that picks among them.
  const isLeaf = (one: Type): boolean => ["primitive", "enum"].includes(contracts.of(one).kind);
  if (meant.length > 0)
    return isLeaf(type) ? meant.some(isLeaf) : withSubtypes([type]).some((one) => meant.includes(one));

  if (said?.name.startsWith("ArrayOfKeyValueOf")) return kind === "dictionary";
  if (said?.name.startsWith("ArrayOf")) return kind === "list" || kind === "tuple";
  if (said?.name.startsWith("TupleOf")) return kind === "tuple";
  if (kind !== "list" || !choices.some((choice) => choice.kind === "object")) return true;
  // An object with one member looks like a list of one item, so check the names of the children.
  return !said && element.children.every(({ name }) => name.name.toLowerCase() === item?.name.toLowerCase());
}

/** A root or an item can be named for its subtype, in place of having an `i:type`. */
export function typeByName(contracts: Contracts, element: Element, declared: Contract): void {
  const { form } = declared;
  if (element.marks.type || element.name.name === declared.name) return;
  const choices = form.kind === "open" ? form.choices : form.kind === "object" ? [form.type] : [];
  const objects = withSubtypes(choices).filter((type) => contracts.of(type).kind === "object");
  if (named(contracts, objects, element.name, element).length > 0)
    element.marks = { ...element.marks, type: element.name };
}
