import type { Segment } from "../../runtime/failure.js";
import type { Contract } from "../contract/contract.js";
import type { Contracts, Document } from "../contract/contracts.js";
import { isOnlyObjects } from "../contract/forms.js";
import { decodeName, type Name } from "../names.js";
import { typeByName } from "./choices.js";
import type { Element } from "./element.js";
import { memberNamed } from "./members.js";

function spell({ name, namespace }: Name): string {
  return `<${name.slice(0, 100)}${namespace && ` xmlns="${namespace.slice(0, 200)}"`}>`;
}

/** The error if the root element names another type, as a SOAP fault does. Only a named object type can be checked. */
export function wrongRoot({ contracts, root }: Document, element: Element): string | undefined {
  const contract = contracts.declaredAt(root);
  const { form } = contract;
  const { name, marks } = element;
  typeByName(contracts, element, contract);
  const types = form.kind === "open" && isOnlyObjects(form) ? form.choices : form.kind === "object" ? [form.type] : [];
  if (types.length === 0 || ["Object", "anyType"].includes(root.name) || marks !== element.marks) return undefined;

  // Each serializer has its own way to name type arguments.
  const isGeneric = form.kind === "object" && (form.type.typeArguments?.length ?? 0) > 0;
  const stem = (text: string): string => (isGeneric ? text.replace(/Of.*/, "") : text).toLowerCase();
  const isInNamespace = !root.isTagged || name.namespace === "" || name.namespace === root.namespace;
  if (stem(name.name) === stem(root.name) && isInNamespace) return undefined;
  const expected = spell({ name: root.name, namespace: root.isTagged ? root.namespace : "" });
  return `Expected ${expected} but found ${spell(name)}. If that is the right type, give it name= or namespace= in @serializable`;
}

/** The path to the innermost of the elements that were open when parsing failed, innermost step first. */
export function pathOf(contracts: Contracts, root: Contract, open: readonly Element[]): Segment[] {
  let contract: Contract | undefined = root;
  return open
    .slice(1)
    .map(({ name }, depth) => {
      const [field, member] = (contract && memberNamed(contract, name.name)) ?? [];
      const item = field ? undefined : contract?.item;
      const next = member ?? item;
      contract = next && contracts.declaredAt(next);
      return item ? (open[depth] as Element).children.length - 1 : (field?.name ?? decodeName(name.name));
    })
    .reverse();
}
