import type { Type } from "../../descriptors.js";
import { typeNameIn, withDeclaredType } from "./discriminators.js";
import { Draft, Mismatch, type Slot } from "../draft.js";
import type { Compound, Expected } from "../expect/expected.js";
import { layoutOf } from "../expect/layout.js";
import { readLeaf, readNamed } from "../leaves/leaves.js";
import { canStartDraft, shapeAs, startDraft } from "./start-draft.js";
import type { Reading } from "../reading.js";
import { hasTypeName, isKindOf, typeNamed } from "../expect/subtypes.js";
import { Branch, Deferred, type Leaf, type Node, Reference, Refusal } from "../document/tree.js";
import { describeNode, describeType, either, expectedButFound } from "../messages.js";

type Subject = Exclude<Node, Reference>;

/**
 * Picks the union member that loses least of the node, and starts its draft. While some member is untried, it gives a
 * trial draft for that member instead, and the caller has to call again after checking it. `found` is what to report if
 * the node has the form of no member.
 */
export function choose(
  reading: Reading,
  node: Subject,
  slot: Slot,
  found: Leaf | Branch | Refusal = node as Branch,
): Draft | Mismatch | undefined {
  const { parent, index, expected, stubs } = slot;
  const only = expected.compounds.length === 1 && !parent.trial ? expected.compounds[0] : undefined;
  if (only && canStartDraft(only, node, expected)) return startDraft(reading, only, node, slot);

  const candidates = narrow(node, slot);
  if (candidates instanceof Mismatch) return candidates;
  const [first] = candidates;
  if (!first) return new Mismatch(whyNone(expected, found), parent, index);
  if (candidates.length === 1 && !parent.trial) return startDraft(reading, first, node, slot);

  let best: Compound[] = [];
  let least = Infinity;
  let closest: Mismatch | undefined;
  for (const type of candidates) {
    const verdicts = reading.verdicts.of(type, stubs);
    let verdict = verdicts.get(node);
    if (verdict === undefined) {
      const tried = startDraft(reading, type, node, slot, { node, verdicts, loss: 0 });
      // A reference can lead back to this node during its own trial. Assume that it fits until the trial says
      // otherwise.
      verdicts.set(node, (verdict = tried instanceof Draft ? 0 : tried));
      if (tried instanceof Draft) return tried;
    }
    if (verdict instanceof Mismatch) closest = closest && progress(closest) >= progress(verdict) ? closest : verdict;
    else if (verdict < least) [best, least] = [[type], verdict];
    else if (verdict === least) best.push(type);
  }

  const chosen = best.find((type) => best.every((other) => isKindOf(other, type))) ?? best[0];
  if (!chosen) return candidates.length > 1 && !parent.trial ? noneFits(closest as Mismatch, expected) : closest;
  if (parent.trial) return void (parent.trial.loss += least);
  const draft = startDraft(reading, chosen, node, slot);
  const rival = best.find((other) => !isKindOf(other, chosen) && areMadeApart(other, chosen));
  if (!rival || (draft instanceof Draft && draft.stub)) return draft;
  const advice = "Give them a field with a literal type, or list them in the `subtypes=` of a base.";
  return new Mismatch(`This could be ${chosen.name} or ${rival.name}. ${advice}`, parent, index);
}

/** The types that the node's form, its `$type` and its literal fields leave possible. */
function narrow(node: Subject, { parent, index, expected }: Slot): readonly Compound[] | Mismatch {
  const formed = expected.compounds.filter((type) => canStartDraft(type, node, expected));
  if (formed.length < 2) return formed;
  const named: Compound[] = [];
  const tags: Type[] = [];
  let wrongTag: { key: string; node: Leaf | Deferred } | undefined;
  const tagged = formed.filter((type) => {
    const shaped = type.kind === "object" && shapeAs(type, node, expected);
    if (!(shaped instanceof Branch) || !shaped.keys || type.kind !== "object") return true;
    const typeName = typeNameIn(shaped, type, layoutOf(type, shaped.keys));
    if (typeName instanceof Refusal) return false;
    if (typeName !== undefined && typeNamed([type, ...(type.subtypes ?? [])], typeName)) named.push(type);
    else if (typeName !== undefined && hasTypeName(type)) return false;
    const branch = withDeclaredType(shaped, type);
    const { members, tags: positions } = layoutOf(type, branch.keys ?? shaped.keys);
    return positions.every((at) => {
      const [value, member] = [branch.values[at] as Node, members[at]];
      if (value === null || value instanceof Branch || value instanceof Reference || !member?.expected) return true;
      if (!(readLeaf(value, member.expected) instanceof Refusal)) return true;
      if (readNamed(value, member.expected) !== undefined) return true;
      if (value instanceof Deferred && value.as(member.expected.leaves[0] as Type, member.expected.type) === null) {
        return true;
      }
      wrongTag ??= { key: member.key, node: value };
      if (wrongTag.key === member.key) tags.push(...member.expected.leaves);
      return false;
    });
  });
  if (named.length > 0) return named;
  if (tagged.length > 0 || !wrongTag) return tagged.length > 0 ? tagged : formed;

  const all: Type = { kind: "union", name: "", members: tags };
  const tag = wrongTag.node instanceof Deferred ? wrongTag.node.as(tags[0] as Type, all) : wrongTag.node;
  const owner = new Draft(formed[0] as Compound, new Branch(undefined, []), parent, index);
  owner.depth = parent.depth + 1;
  return new Mismatch(tag instanceof Refusal ? tag.reason : expectedButFound(all, tag), owner, wrongTag.key);
}

function whyNone({ type, leaves }: Expected, found: Leaf | Branch | Refusal): string {
  if (found instanceof Refusal) return found.reason;
  const names = leaves.flatMap((leaf) => (leaf.kind === "literal" && leaf.enumMember ? leaf.enumMember.name : []));
  if (typeof found === "string" && names.length > 0)
    return expectedButFound(type, found, `As a name, it has to be ${either(names)}.`);
  const wasLost = found === null && leaves.some(({ kind }) => kind === "number" || kind === "date");
  if (!wasLost) return expectedButFound(type, found);
  return `Expected ${describeType(type)} but found ${describeNode(found)}, as which NaN, Infinity and an invalid Date are written too.`;
}

/** How far a trial got before it failed. The one that got furthest is probably the member that was meant. */
function progress({ draft, member }: Mismatch): number {
  return (draft?.depth ?? 0) + (typeof member === "number" ? 1 - 1 / (member + 2) : 0);
}

function noneFits({ reason, draft, member }: Mismatch, { type }: Expected): Mismatch {
  return new Mismatch(`${reason} No other member of ${type.name} fits either.`, draft, member);
}

/** Whether taking one for the other would give a value of the wrong class. */
function areMadeApart(one: Compound, other: Compound): boolean {
  const maker = (type: Compound): unknown =>
    type.kind === "converted" ? (type.codec ?? type) : type.kind === "object" ? type.class : undefined;
  return maker(one) !== undefined && maker(other) !== undefined && maker(one) !== maker(other);
}
