import type { ObjectType, Type } from "../../descriptors.js";
import { keysOf } from "../document/keys.js";
import { type Layout, layoutOf } from "../expect/layout.js";
import { readNamed } from "../leaves/leaves.js";
import { hasTypeName, typeNamed } from "../expect/subtypes.js";
import { Branch, Deferred, Refusal } from "../document/tree.js";
import { either, quote } from "../messages.js";

/** The usual names of a discriminator key in other serializers. */
const USUAL_KEY = /type|kind|class|discriminator|^_+t$/i;

/** The name of the subtype that an object says it is. */
export function typeNameIn(branch: Branch, type: ObjectType, layout: Layout): string | Refusal | undefined {
  const { discriminatorAt } = layout;
  const node = discriminatorAt < 0 ? null : branch.values[discriminatorAt];
  // XML names subtypes with `i:type`, so an element with the discriminator's name is an ordinary member.
  if (node === null || node instanceof Deferred) return branch.typeName;
  if (typeof node !== "string" && typeof node !== "number")
    return new Refusal(`Expected a string or a number as ${type.discriminatorKey ?? ""}.`);

  const { expected } = layout.members[discriminatorAt] ?? {};
  const family = [type, ...(type.subtypes ?? [])];
  const name = String(node);
  if (!expected || typeNamed(family, name)) return name;
  const member = readNamed(node, expected) as string | number | undefined;
  if (member !== undefined && typeNamed(family, String(member))) return String(member);
  // A concrete base class can hold any value in that field, so an unknown name means the base itself.
  return type.discriminator === undefined && !type.abstract ? undefined : name;
}

/** The scanner takes `$type` out of an object's keys. This puts it back if the type declares a field of that name. */
export function withDeclaredType(branch: Branch, type: ObjectType): Branch {
  const { keys, typeMark } = branch;
  const field = typeMark === undefined ? undefined : type.fields.find(({ key }) => key === "$type");
  if (!field || !keys || keys.names.includes("$type")) return branch;
  // A subtype's optional field is written as `$$type`, so `$type` alone says that it had no value.
  if (hasTypeName(type) && field.optional && type.discriminatorKey !== "$type") return branch;
  const whole = new Branch(keysOf(["$type", ...keys.names]), [typeMark ?? null, ...branch.values]);
  return Object.assign(whole, { id: branch.id, at: branch.at, typeName: branch.typeName });
}

/** The error for an object that names no subtype but looks like one. Reading it as the base would lose data. */
export function whyNotBase(branch: Branch, type: ObjectType, layout: Layout): string | undefined {
  const { keys, values } = branch;
  if (!keys) return undefined;
  const subtypes = type.subtypes ?? [];
  for (const at of layout.unknown) {
    const [key = "", value] = [keys.names[at], values[at]];
    const isName = (typeof value === "string" || typeof value === "number") && USUAL_KEY.test(key);
    if (isName && typeNamed(subtypes, String(value))) {
      return `The key ${quote(key)} names a subtype of ${type.name}. To read it as one, tag the base \`@serializable discriminator=${key.slice(0, 40)}\`.`;
    }
  }
  for (const at of layout.unknown) {
    const owners = subtypes.filter((one) => declares(one, branch, at));
    if (owners.length === 0 || layout.members[at]?.role === "excluded") continue;
    const advice = type.discriminatorKey ? "" : " If another key does, name that with `@serializable discriminator=…`.";
    return `The key ${quote(keys.names[at] ?? "")} belongs to ${either(owners.map(({ name }) => name))}, but no ${type.discriminatorKey ?? "$type"} says that this ${type.name} is one.${advice}`;
  }
  return undefined;
}

function declares(subtype: Type, { keys }: Branch, at: number): boolean {
  const own = subtype.kind === "converted" ? subtype.result : subtype;
  return own.kind === "object" && keys !== undefined && layoutOf(own, keys).members[at]?.field !== undefined;
}
