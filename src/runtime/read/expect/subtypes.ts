import type { ObjectType, Type } from "../../descriptors.js";
import type { Compound } from "./expected.js";
import { Refusal } from "../document/tree.js";
import { either, quote } from "../messages.js";

function unconverted(type: Type): Type {
  return type.kind === "converted" ? type.source : type;
}

/** One descriptor for the values of a type, however it is named or converted. */
export function identityOf(type: Type): Type {
  const own = unconverted(type);
  return (own.kind === "object" && own.sameAs) || own;
}

export function wireNameOf(type: Type): string {
  const own = unconverted(type);
  return (own.kind === "object" ? own.discriminator : undefined) ?? own.wireName ?? own.name.replace(/<.*/s, "");
}

/** Whether `$type` says something about a value of this type. */
export function hasTypeName(type: Type): boolean {
  return type.kind === "object" && (type.subtypes ?? type.discriminator) !== undefined;
}

/** The type among `types` that has this name. Json.NET writes `Namespace.Outer+Name, Assembly`. */
export function typeNamed<One extends Type>(types: readonly One[], name: string): One | undefined {
  const named = (wanted: string): One | undefined => types.find((type) => wireNameOf(type) === wanted);
  const exact = named(name);
  if (exact) return exact;
  const qualified = name.slice(0, /[,`]/.exec(name)?.index).trim();
  const start = Math.max(...[".", "+", "$"].map((separator) => qualified.lastIndexOf(separator))) + 1;
  return named(qualified) ?? named(qualified.slice(start));
}

/**
 * The type that the document names, among the declared type and its listed subtypes. A document can choose no other.
 */
export function subtypeFor(type: ObjectType, name: string | undefined): Compound | Refusal {
  if (!type.abstract && (name === undefined || !hasTypeName(type))) return type;
  const concrete = [type, ...((type.subtypes ?? []) as readonly Compound[])].filter((one) => {
    const own = unconverted(one);
    return !(own.kind === "object" && own.abstract);
  });
  const found = name === undefined ? undefined : typeNamed(concrete, name);
  if (found) return found;
  if (concrete.length === 0) {
    return new Refusal(`${type.name} is abstract. List the classes to read it as with \`@serializable subtypes=…\`.`);
  }
  const expected = type.discriminatorKey
    ? `Expected the key ${quote(type.discriminatorKey)} to be`
    : "Expected the $type";
  const names = either(concrete.map((one) => quote(wireNameOf(one))));
  return new Refusal(`${expected} ${names} but found ${name === undefined ? "none" : quote(name)}.`);
}

/** Whether a value that was read as `type` is a `declared` by name: the same type, a subtype or a subclass. */
export function isKindOf(type: Type, declared: Type): boolean {
  if (
    type === declared ||
    (type.kind === declared.kind && type.kind === "object" && identityOf(type) === identityOf(declared))
  )
    return true;
  if (type.kind !== "object" || declared.kind !== "object") return false;
  if (declared.subtypes?.some((subtype) => identityOf(subtype) === identityOf(type))) return true;
  return declared.class !== undefined && (type.class?.bases?.includes(declared.class.id) ?? false);
}
