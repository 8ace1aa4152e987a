import { bytesOf } from "../../write/values.js";
import { Draft, resolved } from "../draft.js";
import { fieldsOf, type KeyValues } from "./key-values.js";
import { type Member, NO_STUBS } from "../expect/layout.js";
import { identityOf } from "../expect/subtypes.js";

/** The members of one object, gathered from all its repeats so far. */
interface Union {
  readonly byName: Map<string, unknown>;
  /** How many of them every repeat must have. See `isFixed`. */
  readonly fixed: number;
  readonly added: [Member, unknown][];
}

/** Compares objects that have the same type and key. They are one if they differ only in what was left out. */
export class Repeats {
  /** Nested objects that were compared by key alone, on the assumption that equal keys mean one object. */
  readonly assumed: Draft[] = [];
  readonly #keys: KeyValues;
  readonly #unions = new Map<Draft, Union>();
  readonly #pending: [Draft, Draft][] = [];

  constructor(keys: KeyValues) {
    this.#keys = keys;
  }

  agree(first: Draft, repeat: Draft): boolean {
    const pending = this.#pending;
    for (let pair: [Draft, Draft] | undefined = [fieldsOf(first), fieldsOf(repeat)]; pair; pair = pending.pop()) {
      if (!this.#haveSameMembers(...pair)) return false;
    }
    return true;
  }

  /** Adds to the first occurrence the members that only its repeats have. */
  complete(): void {
    for (const [draft, { added }] of this.#unions) {
      if (added.length > 0) draft.members = [...(draft.members ?? []), ...added.map(([member]) => member)];
      for (const [, value] of added) draft.values.push(value);
    }
  }

  #haveSameMembers(first: Draft, repeat: Draft): boolean {
    const { type, members, values, branch } = repeat;
    if (!isSameType(first, repeat) || branch.id !== undefined || first.branch.id !== undefined) return false;
    if (!members || type.kind === "map") {
      return (
        first.values.length === values.length &&
        values.every(
          (value, at) => first.members?.[at]?.key === members?.[at]?.key && this.#isSame(first.values[at], value),
        )
      );
    }

    const union = this.#unionOf(first);
    let fixed = 0;
    for (const [at, member] of members.entries()) {
      const value = values[at];
      if (value === undefined) continue;
      if (isFixed(member, value)) fixed++;
      if (union.byName.has(member.name)) {
        if (!this.#isSame(union.byName.get(member.name), value)) return false;
      } else if (isFixed(member, value)) return false;
      else {
        union.byName.set(member.name, value);
        union.added.push([member, value]);
      }
    }
    return fixed === union.fixed;
  }

  #unionOf(draft: Draft): Union {
    let union = this.#unions.get(draft);
    if (union) return union;
    const byName = new Map<string, unknown>();
    let fixed = 0;
    for (const [at, member] of (draft.members ?? []).entries()) {
      const value = draft.values[at];
      if (value !== undefined) byName.set(member.name, value);
      if (value !== undefined && isFixed(member, value)) fixed++;
    }
    this.#unions.set(draft, (union = { byName, fixed, added: [] }));
    return union;
  }

  #isSame(firstMember: unknown, repeatMember: unknown): boolean {
    if (firstMember === repeatMember) return true;
    const [first, repeat] = [resolved(firstMember), resolved(repeatMember)];
    if (!(first instanceof Draft && repeat instanceof Draft)) return isSameLeaf(first, repeat);
    if (first === repeat) return true;
    const [one, other] = [fieldsOf(first), fieldsOf(repeat)];
    const key = one.layout?.keyAt && other.layout?.keyAt ? this.#keys.of(first) : undefined;
    if (key === undefined) return this.#pending.push([first, repeat]) > 0;
    if (!other.stub) this.assumed.push(repeat);
    return key === this.#keys.of(repeat) && (isSameType(one, other) || (one.stub ?? other.stub) !== undefined);
  }
}

function isSameType({ type }: Draft, other: Draft): boolean {
  return type.kind === other.type.kind && (type.kind !== "object" || identityOf(type) === identityOf(other.type));
}

/** Whether every repeat must have the member. Looping fields and relations can be left out of some. */
function isFixed({ field, stubs }: Member, value: unknown): boolean {
  return stubs === NO_STUBS || (!field && !(value instanceof Draft));
}

export function isSameLeaf(one: unknown, other: unknown): boolean {
  if (one instanceof Date && other instanceof Date) return one.getTime() === other.getTime();
  const [bytes, otherBytes] = [bytesOf(one), bytesOf(other)];
  if (!bytes || !otherBytes) return Object.is(one, other);
  return bytes.length === otherBytes.length && bytes.every((byte, at) => byte === otherBytes[at]);
}
