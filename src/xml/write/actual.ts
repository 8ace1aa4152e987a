import { ANY } from "../../runtime/builtin-types.js";
import type { Type } from "../../runtime/descriptors.js";
import type { Frame } from "../../runtime/write/renderer.js";
import type { Leaf } from "../../runtime/write/values.js";
import { remember } from "../../shared/memo.js";
import type { Contract } from "../contract/contract.js";
import type { Contracts } from "../contract/contracts.js";
import { defaultXsd, isOnlyObjects, leafKindOf } from "../contract/forms.js";
import { basesOf } from "../contract/member-order.js";
import { primitiveName } from "../contract/type-names.js";
import { type Name, sameName } from "../names.js";

/** The contract that an object or list is written by, which for a subtype or an open slot is not the declared one. */
export function actualContract(
  contracts: Contracts,
  declared: Contract,
  { type, shape, isList, fields }: Frame,
): Contract {
  const { kind, form } = declared;
  if (!isList)
    return form.type === type || (kind === "dictionary" && fields.length === 0) ? declared : contracts.of(type);
  const isMap = shape === "map";
  if (isMap ? kind === "dictionary" : kind === "list" || kind === "tuple") return declared;
  if (isMap ? type.kind === "map" : type.kind === "list" || type.kind === "tuple") return contracts.of(type);
  return contracts.collectionOf(type.kind === "object" ? type : ANY, isMap);
}

/**
 * The `i:type` to write. A subclass that is not a listed subtype is named as its base, since no reader would know it.
 */
export function typeAttribute(contracts: Contracts, declared: Contract, actual: Contract): Name | undefined {
  if (actual === declared) return undefined;
  const { form } = actual;
  let named: Contract | undefined = actual;
  if (form.kind === "object" && declared.kind === "object") {
    const subtype = [form.type, ...basesOf(form.type)].find(
      (type) => type.discriminator !== undefined || type === declared.form.type,
    );
    named = subtype && contracts.of(subtype);
  } else if (form.kind === "object" && form.type.anonymous && form.type.wireName === undefined) {
    // An anonymous type's name would only say that it is an object, which a union of objects makes needless.
    if (isOnlyObjects(declared.form)) return undefined;
  }
  return named && !sameName(named, declared) ? named : undefined;
}

const primitives = new Map<string, Name>();

/** What `i:type` says of a leaf in a slot that is open to these choices. */
export function leafType(choices: readonly Type[], value: NonNullable<Leaf>): Name {
  const kind = typeof value !== "object" ? typeof value : "getTime" in value ? "date" : "bytes";
  const choice = choices.find((one) => leafKindOf(one) === kind);
  const xsd = (choice && "xsd" in choice ? choice.xsd : undefined) ?? defaultXsd(kind) ?? "string";
  return remember(primitives, xsd, () => primitiveName(xsd));
}
