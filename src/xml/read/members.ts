import type { Field } from "../../runtime/descriptors.js";
import type { Contract, Member } from "../contract/contract.js";
import { decodeName, type Name } from "../names.js";
import type { Element } from "./element.js";

type ByName = ReadonlyMap<string, readonly [Field, Member]>;

const byContract = new WeakMap<Contract, ByName>();

/** The member that an element's local name stands for, in any letter case. */
export function memberNamed(contract: Contract, name: string): readonly [Field, Member] | undefined {
  let byName = byContract.get(contract);
  if (!byName) {
    const all = [...contract.members];
    const spelled = (spell: (name: string) => string) => all.map((one) => [spell(one[1].name), one] as const);
    byContract.set(contract, (byName = new Map([...spelled((one) => one.toLowerCase()), ...spelled(String)])));
  }
  return byName.get(name) ?? byName.get(name.toLowerCase());
}

/** XmlSerializer puts a member in no namespace, or in that of the element around it. */
export function isFamiliar(namespace: string, expected: Name, around: Name): boolean {
  return namespace === expected.namespace || namespace === "" || namespace === around.namespace;
}

/**
 * The key that each child is read as. A child in an unexpected namespace gets `{namespace}name`, which matches no
 * field, if a tag fixes the member's namespace or a sibling has the right one.
 */
export function keysOf({ name: around, children }: Element, contract: Contract): string[] {
  let claimed: Set<Member> | undefined;
  const claims = ({ name }: Element): Member[] => {
    const member = memberNamed(contract, name.name)?.[1];
    return member && isFamiliar(name.namespace, member, around) ? [member] : [];
  };
  return children.map(({ name: { name, namespace } }) => {
    const [field, member] = memberNamed(contract, name) ?? [];
    if (!field || !member) return decodeName(name);
    if (isFamiliar(namespace, member, around)) return field.key;
    claimed ??= new Set(children.flatMap(claims));
    return member.isTagged || claimed.has(member) ? `{${namespace}}${name}` : field.key;
  });
}

/** The key and the value of a dictionary's entry, whatever they are called. */
export function pairIn({ children }: Element): readonly [Element, Element] | undefined {
  const [first, second, third] = children;
  if (!first || !second || third) return undefined;
  return first.name.name === "Value" || second.name.name === "Key" ? [second, first] : [first, second];
}

export function isEntry(element: Element): boolean {
  const [key, value] = pairIn(element) ?? [];
  return key?.name.name === "Key" && value?.name.name === "Value";
}
