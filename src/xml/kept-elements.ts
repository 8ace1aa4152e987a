import type { Field, ObjectType, Type } from "../runtime/descriptors.js";
import type { Member } from "./contract/contract.js";
import type { Name } from "./names.js";

export interface Attribute extends Name {
  readonly value: string;
}

/** The content of an element that no type declares. It is written by the same walk as any object. */
export interface Unknown {
  readonly type: Name | undefined;
  readonly attributes: readonly Attribute[];
  readonly isList: boolean;
  /** Whether it has text of its own. */
  readonly isMixed: boolean;
  readonly children: KeptField[];
}

/**
 * A kept element as a field. Its value is an `Unknown`, null, text, or an object that a declared member refers to too.
 */
export interface KeptField extends Field {
  /** Undefined for text. */
  readonly member: Member | undefined;
  /** The name of the declared field that it followed. .NET reads members in order. */
  readonly after: string | undefined;
}

export interface UnknownType extends ObjectType {
  /** .NET refuses an id on a value type, so only an element that came with one gets one. */
  readonly hadId: boolean;
}

const PLAIN: UnknownType = { kind: "object", name: "element", fields: [], tracked: true, hadId: false };
const SHARED: UnknownType = { ...PLAIN, hadId: true };
const REFERENCE: UnknownType = { ...SHARED, cycles: "preserve" };

/** The type of an `Unknown`. The ids of `IsReference` types start with `i`. */
export function unknownType(id: string | undefined): UnknownType {
  return id === undefined ? PLAIN : id.startsWith("i") ? REFERENCE : SHARED;
}

export function isUnknown(type: Type): type is UnknownType {
  return "hadId" in type;
}

/** Puts kept elements back among the fields. */
export function withKept(fields: readonly Field[], kept: readonly KeptField[]): Field[] {
  return [undefined, ...fields].flatMap((field) => [
    ...(field ? [field] : []),
    ...kept.filter(({ after }) => after === field?.name),
  ]);
}
