import { ANY, tupleItem } from "../../builtin-types.js";
import { cutAt, removeCuts } from "../cuts.js";
import { Draft, isHolder, Link, LOSS, Mismatch, placed, type Slot } from "../draft.js";
import { expect } from "../expect/expected.js";
import { NO_STUBS, REF, type Stubs } from "../expect/layout.js";
import { nullAs, OTHER_KIND, readLeaf, readNamed } from "../leaves/leaves.js";
import { startDraft } from "./start-draft.js";
import type { Reading } from "../reading.js";
import { Branch, Deferred, type Leaf, type Node, Numeral, Reference, Refusal, type Target } from "../document/tree.js";
import { choose } from "./unions.js";
import { quote } from "../messages.js";

/** Validates the node in `holder` and all beneath it. Each draft knows its parent, so no depth uses up the stack. */
export function check(reading: Reading, holder: Draft): void {
  let draft = holder;
  let mismatch: Mismatch | undefined;
  draft.next = 0;
  try {
    while (!mismatch) {
      const outcome = advance(reading, draft);
      const { trial } = draft;
      if (outcome instanceof Draft) {
        draft = outcome;
        draft.next = 0;
      } else if (outcome && !trial) mismatch = outcome;
      else {
        trial?.verdicts.set(trial.node, outcome ?? trial.loss);
        draft.end = reading.drafts;
        if (draft.hasCuts) removeCuts(draft);
        if (draft === holder) return;
        draft = draft.parent as Draft;
        // After a trial the same member is visited again, now with the verdict.
        if (!trial) draft.next++;
      }
    }
  } catch (error) {
    throw placed(error, reading.document, draft, draft.next);
  }
  throw mismatch.toFailure(reading.document);
}

/** Checks a draft's members in order. Stops at one that needs a draft of its own, or at a mismatch, and gives that. */
function advance(reading: Reading, draft: Draft): Draft | Mismatch | undefined {
  const { values, members, type } = draft;
  for (let index = draft.next; index < values.length; index++) {
    const member = members?.[index];
    let expected = member ? member.expected : draft.item;
    if (!expected) {
      if (type.kind === "tuple") expected = expect(tupleItem(type, index, values.length) ?? ANY);
      else if (member?.role === "unknown" && keepsMembers(reading)) expected = expect(ANY);
      else {
        values[index] = undefined;
        continue;
      }
    }
    const node = values[index] as Node;
    if (isPlain(node, expected.plain)) continue;

    draft.next = index;
    const inherited = !member?.field || draft.stub ? draft.stubs : NO_STUBS;
    const stubs = Math.max(member?.stubs ?? NO_STUBS, inherited) as Stubs;
    const value = visit(reading, node, { parent: draft, index, expected, stubs });
    if (value instanceof Mismatch) return value;
    const isNew = value instanceof Draft && value.next < 0;
    if (!(isNew && value.trial)) values[index] = value;
    if (isNew) return value;
  }
  return undefined;
}

/** Comparing `typeof` with a literal is much quicker than with a variable. */
function isPlain(node: Node, plain: string | undefined): boolean {
  if (typeof node === "string") return plain === "string";
  return typeof node === "number" ? plain === "number" : typeof node === "boolean" && plain === "boolean";
}

function keepsMembers({ settings, document }: Reading): boolean {
  return settings.unknownKeys === "keep" && !document.keep;
}

/** Gives the value of a leaf, a link, a draft, or a mismatch. */
function visit(reading: Reading, node: Node, slot: Slot): unknown {
  const { parent, expected } = slot;
  if (node instanceof Reference) {
    const target = reading.document.targets.get(node.id);
    if (target) return follow(reading, target, slot);
    return new Mismatch(`The reference to ${quote(node.id)} leads nowhere: nothing has that id.`, parent, slot.index);
  }
  if (!(node instanceof Branch || node instanceof Deferred)) return visitLeaf(reading, node, slot);

  const isTarget = node.id !== undefined && !parent.trial && parent.type.kind !== "converted";
  if (isTarget && node.read !== undefined && !isHolder(parent)) return follow(reading, node, slot);
  const value = node instanceof Branch ? choose(reading, node, slot) : visitDeferred(reading, node, slot);
  if (isTarget && value instanceof Draft && !value.trial) node.read = value;
  else if (isTarget && node instanceof Deferred && isLeafValue(value)) node.read = { value, type: expected.type };
  return value;
}

function isLeafValue(value: unknown): boolean {
  return !(value instanceof Draft || value instanceof Mismatch || value instanceof Link);
}

function follow(reading: Reading, target: Target, slot: Slot): unknown {
  if (slot.parent.trial) return visit(reading, target, slot);
  const { read } = target;
  if (read instanceof Draft && read.type === slot.expected.compounds[0]) return read;
  const link = new Link(target, slot);
  reading.links.push(link);
  return link;
}

function visitDeferred(reading: Reading, node: Deferred, slot: Slot): unknown {
  const { expected } = slot;
  const first = expected.isAny ? ANY : (expected.leaves[0] ?? expected.compounds[0] ?? ANY);
  const shaped = node.as(first.kind === "converted" ? { kind: "string", name: "string" } : first, expected.type);
  if (shaped === null) return visitLeaf(reading, null, slot);
  if (expected.isAny) {
    if (shaped instanceof Refusal) return new Mismatch(shaped.reason, slot.parent, slot.index);
    return shaped instanceof Branch ? choose(reading, shaped, slot) : visitLeaf(reading, shaped, slot);
  }
  if (expected.leaves.length === 0) return choose(reading, node, slot, shaped);
  const value = readLeaf(node, expected);
  return value instanceof Refusal ? choose(reading, node, slot, value === OTHER_KIND ? shaped : value) : value;
}

function visitLeaf(reading: Reading, leaf: Leaf, slot: Slot): unknown {
  if (leaf === null) return visitNull(reading, slot);
  const { isJackson, targets } = reading.document;
  const value = readLeaf(leaf, slot.expected, isJackson);
  if (!(value instanceof Refusal)) return value;
  const id = leaf instanceof Numeral ? leaf.text : String(leaf);
  const isId = isJackson && slot.stubs !== REF && slot.expected.compounds.some(({ kind }) => kind === "object");
  const target = isId ? targets.get(id) : undefined;
  if (target) return follow(reading, target, slot);
  const named = readNamed(leaf, slot.expected);
  if (named === undefined || slot.expected.compounds.length > 0) {
    const chosen = choose(reading, leaf, slot, value === OTHER_KIND ? leaf : value);
    if (named === undefined || !(chosen instanceof Mismatch)) return chosen;
  }
  return respelt(named, slot);
}

function respelt(value: unknown, { parent: { trial } }: Slot): unknown {
  if (trial) trial.loss += LOSS.respelt;
  return value;
}

function visitNull(reading: Reading, slot: Slot): unknown {
  const { parent, index, expected } = slot;
  if (expected.takesNull) return null;
  const codec = expected.compounds.find((type) => type.kind === "converted" && type.codec);
  const decodesNull = codec?.kind === "converted" && expect(codec.result).takesNull && !expect(codec.result).isAny;
  if (decodesNull) return parent.trial ? undefined : startDraft(reading, codec, null, slot);
  const value = nullAs(expected, parent.members?.[index]?.field, reading.looseNulls);
  if (value !== OTHER_KIND) return value;
  return reading.cuts.isPossibleAt(slot) ? respelt(cutAt(slot), slot) : choose(reading, null, slot, null);
}
