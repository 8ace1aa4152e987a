import type { Field, ObjectType } from "../../descriptors.js";
import { declaredRules } from "../../withheld/rules.js";
import { Names } from "../leaves/enums.js";
import { expect, type Expected } from "./expected.js";
import type { Keys } from "../document/keys.js";
import { entryTypeOf } from "./index-signatures.js";
import { quote } from "../messages.js";

/**
 * Whether a stub can stand for an object here: never, possibly (a relation or a looping field), or in a `ref` field.
 */
export type Stubs = 0 | 1 | 2;
export const NO_STUBS = 0;
const MAY_BE_STUB = 1;
export const REF = 2;

/** What one key of a document is to a type. */
export interface Member {
  readonly key: string;
  /** The property that it goes to. */
  readonly name: string;
  /** `skipped` is declared but never read. `excluded` is also dropped under `unknownKeys: "keep"`. */
  readonly role: "field" | "entry" | "skipped" | "excluded" | "unknown";
  readonly field: Field | undefined;
  /** Undefined if its value is not looked at. */
  readonly expected: Expected | undefined;
  readonly stubs: Stubs;
}

/** Which field of a type each key of an object goes to. */
export interface Layout {
  readonly members: readonly Member[];
  /** A key that is repeated or ambiguous. */
  readonly clash: { readonly at: number; readonly reason: string } | undefined;
  /** Positions of the keys that the type does not read or write. */
  readonly unknown: readonly number[];
  /** Positions of the fields that hold nothing but literals, which tell a union's members apart. */
  readonly tags: readonly number[];
  /** Required fields that are not there. */
  readonly absent: readonly Field[];
  /** Required relations that are not there. That is allowed, since they may not have been loaded. */
  readonly unloaded: readonly Field[];
  /** The position of the key that `discriminator=` names, or -1. */
  readonly discriminatorAt: number;
  /** Positions of the fields of the type's key, if all are there. */
  readonly keyAt: readonly number[] | undefined;
  readonly isKeyOnly: boolean;
}

export function layoutOf(type: ObjectType, keys: Keys): Layout {
  return keys.about(type, lay);
}

function isRequired(field: Field): boolean {
  return isDeclaredPresent(field) && !field.unloadable;
}

function isDeclaredPresent({ optional, isBrand, only, type }: Field): boolean {
  return !optional && !isBrand && !only && !expect(type).takesUndefined;
}

/** Whether a library hides the member from both writing and reading, by metadata that exists only at run time. */
function isRefused(type: ObjectType, name: string, field?: Field): boolean {
  return !field?.only && !field?.picked && declaredRules(type, name, field).some(({ hidden }) => hidden === "both");
}

function isNeverSent(type: ObjectType, field: Field): boolean {
  return (
    !field.picked &&
    declaredRules(type, field.name, field).some(({ hidden, sparesCopies }) => hidden && (type.class ?? !sparesCopies))
  );
}

function lay(names: readonly string[], type: ObjectType): Layout {
  const { index, indexKeys } = type;
  const fields = type.fields.filter((field) => !isRefused(type, field.name, field));
  const present = new Set<string>();
  let clash: Layout["clash"];
  const refuse = (at: number, reason: string): unknown => (clash ??= { at, reason });
  for (const [at, key] of names.entries()) {
    if (present.has(key)) refuse(at, `The key ${quote(key)} is there twice. Keep one.`);
    present.add(key);
  }

  // One key can have a field that is only written and another that is only read.
  const written = fields.filter(({ only }) => only === "output");
  const byKey = new Map([...written, ...fields.filter(({ only }) => only !== "output")].map((one) => [one.key, one]));
  // With an index signature, `Name` could be an entry, so it matches the field `name` only if that is required.
  const isOpen = index !== undefined && !indexKeys;
  const wanted = [...byKey.values()].filter((field) => !present.has(field.key) && (!isOpen || isRequired(field)));
  const taken = new Map<Field, number>();
  const byEnumName = new Names(
    fields.flatMap((one) => (one.enumKey === undefined ? [] : [[one.enumKey, one] as const])),
  );
  const discriminatorAt = positionOf(type.discriminatorKey, names, isOpen ? () => true : (key) => byKey.has(key));
  const members = names.map((key, at): Member => {
    const lower = wanted.length > 0 && key.toLowerCase();
    const exact = byKey.get(key);
    const [spelt, rival] = exact ? [exact] : wanted.filter((one) => one.key.toLowerCase() === lower);
    const field = spelt ?? (entryTypeOf(type, key) ? undefined : byEnumName.get(key));
    if (!field && at === discriminatorAt)
      return { key, name: key, role: "skipped", field, expected: undefined, stubs: NO_STUBS };
    if (!field) return otherMember(type, key);
    const twin = names[taken.get(field) ?? -1];
    if (rival)
      refuse(at, `The key ${quote(key)} could be ${quote(field.key)} or ${quote(rival.key)}. Spell it as one.`);
    if (twin !== undefined) refuse(at, `${quote(twin)} and ${quote(key)} could both be ${quote(field.key)}. Keep one.`);
    taken.set(field, at);
    return fieldMember(field, key);
  });

  const where = (test: (member: Member) => unknown): number[] => members.flatMap((one, at) => (test(one) ? at : []));
  const keyAt = fields.filter(({ isKey }) => isKey).map((field) => taken.get(field) ?? -1);
  const hasKey = keyAt.length > 0 && !keyAt.includes(-1);
  const lacking = fields.filter((field) => !taken.has(field) && isDeclaredPresent(field) && !isNeverSent(type, field));
  return {
    members,
    clash,
    unknown: where(({ role }) => role === "unknown" || role === "excluded"),
    tags: where(({ field, expected }) => field && expected && isTag(expected)),
    absent: lacking.filter(({ unloadable }) => !unloadable),
    unloaded: lacking.filter(({ unloadable }) => unloadable),
    discriminatorAt,
    keyAt: hasKey ? keyAt : undefined,
    isKeyOnly: hasKey && keyAt.length === names.length,
  };
}

/** Finds the discriminator key, exactly or else in another letter case that no field claims. */
function positionOf(key: string | undefined, names: readonly string[], isTaken: (name: string) => boolean): number {
  if (key === undefined) return -1;
  if (names.includes(key)) return names.indexOf(key);
  return names.findIndex((name) => name.toLowerCase() === key.toLowerCase() && !isTaken(name));
}

function isTag({ literals, leaves, compounds }: Expected): boolean {
  return literals?.size === leaves.length && compounds.length === 0;
}

export function fieldMember(field: Field, key: string): Member {
  const isRead = field.only !== "output";
  return {
    key,
    name: field.name,
    role: isRead ? "field" : "skipped",
    field,
    // A key tells objects apart even where it is not assigned.
    expected: isRead || field.isKey ? expect(field.type) : undefined,
    stubs: field.ref ? REF : (field.relation ?? field.loops ?? field.isKey) ? MAY_BE_STUB : NO_STUBS,
  };
}

function otherMember(type: ObjectType, key: string): Member {
  const { fields, excluded = [], indexLoops } = type;
  const index = entryTypeOf(type, key);
  // We know only the property name of an excluded field. Its key may be `password_hash` for `passwordHash`.
  const bare = (name: string): string => (index ? name : name.replace(/[-_]/g, "").toLowerCase());
  const isExcluded =
    excluded.some((name) => bare(name) === bare(key)) ||
    fields.some(
      (field) =>
        field.name === key ||
        field.key === key ||
        (bare(field.key) === bare(key) && isRefused(type, field.name, field)),
    ) ||
    isRefused(type, key);
  const role = isExcluded ? "excluded" : index ? "entry" : "unknown";
  const expected = index && !isExcluded ? expect(index) : undefined;
  return { key, name: key, role, field: undefined, expected, stubs: indexLoops ? MAY_BE_STUB : NO_STUBS };
}
