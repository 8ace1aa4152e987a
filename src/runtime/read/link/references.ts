import type { Type } from "../../descriptors.js";
import { isAssignable } from "../expect/assignable.js";
import { check } from "../check/check.js";
import { Draft, holderOf, type Link, Mismatch } from "../draft.js";
import { layoutOf } from "../expect/layout.js";
import type { Reading } from "../reading.js";
import type { Target } from "../document/tree.js";
import { describeType, quote } from "../messages.js";

/** Gives every reference its value. A node that no declared field led to is read as its reference's type. */
export function followLinks(reading: Reading): void {
  const earlier = new Map<Target, Type[]>();
  // Reading a node can add links.
  for (const link of reading.links) {
    const { target, slot } = link;
    const { read } = target;
    if (!(read instanceof Draft)) {
      const leaf = read as { value: unknown; type: Type } | undefined;
      link.value = leaf && isAssignable(leaf.type, slot.expected.type) ? leaf.value : readAt(reading, link);
    } else if (fits(read, link)) link.value = read;
    else {
      // The target was first read as `any` or as a narrower type. Read it again as the fuller type that is declared
      // here.
      const types = [...(earlier.get(target) ?? []), read.type];
      const better = slot.expected.compounds.some((type) => refines(type, read)) ? readAt(reading, link) : undefined;
      if (!(better instanceof Draft) || !refines(better.type, read) || types.includes(better.type)) {
        const reason = `Expected ${describeType(slot.expected.type)} but found a reference to ${quote(target.id ?? "")}, which is ${describeType(read.type)}.`;
        throw new Mismatch(reason, slot.parent, slot.index).toFailure(reading.document);
      }
      earlier.set(target, types);
      link.value = read.same = better;
    }
  }
}

function readAt(reading: Reading, { target, slot }: Link): unknown {
  const holder = holderOf(target, slot.expected, slot);
  check(reading, holder);
  return holder.values[0];
}

function isArray(type: Type): boolean {
  return type.kind === "list" && type.container !== "set" && !type.platformClass;
}

function fits({ type, values }: Draft, { slot: { expected } }: Link): boolean {
  // One empty array can be shared by lists of any type.
  return (
    isAssignable(type, expected.type) || (values.length === 0 && isArray(type) && expected.compounds.some(isArray))
  );
}

function refines(type: Type, read: Draft): boolean {
  return read.declared?.isAny === true || isAssignable(type, read.type) || fitsAsWell(type, read);
}

/** Whether the node, read as one interface of a union, fits this other interface of that union exactly. */
function fitsAsWell(type: Type, { type: chosen, declared, branch: { keys } }: Draft): boolean {
  if (type.kind !== "object" || chosen.kind !== "object" || (type.class ?? chosen.class) || !keys) return false;
  const { unknown, absent, tags } = layoutOf(type, keys);
  return (declared?.compounds.includes(type) ?? false) && unknown.length + absent.length + tags.length === 0;
}
