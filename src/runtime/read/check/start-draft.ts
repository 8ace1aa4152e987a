import type { ConvertedType, ListType, MapType, ObjectType, TupleType } from "../../descriptors.js";
import { Failure } from "../../failure.js";
import { CIRCULAR } from "../../write/open-frame.js";
import { typeNameIn, whyNotBase, withDeclaredType } from "./discriminators.js";
import { Draft, LOSS, Mismatch, type Slot, type Trial } from "../draft.js";
import { type Compound, dictionaryOf, expect, type Expected, pairOf } from "../expect/expected.js";
import { checkFields } from "./fields.js";
import { noKeys } from "../document/keys.js";
import { type Layout, layoutOf, NO_STUBS, REF } from "../expect/layout.js";
import { readLeaf, readMapKey } from "../leaves/leaves.js";
import { pastLimit } from "../document/limits.js";
import type { Reading } from "../reading.js";
import { checkAgainstRivals } from "./union-rivals.js";
import { subtypeFor } from "../expect/subtypes.js";
import { Branch, Deferred, type Leaf, type Node, type Reference, Refusal } from "../document/tree.js";
import { expectedButFound } from "../messages.js";

type Subject = Exclude<Node, Reference>;

/** How often a codec's input, or a key, may be another codec or key. Real types stay far below this. */
const MAX_WRAPPERS = 16;

export function shapeAs(type: Compound, node: Subject, expected: Expected): Leaf | Branch | Refusal {
  const shaped = node instanceof Deferred ? node.as(type, expected.type) : node;
  return type.kind === "tuple" && shaped instanceof Branch && shaped.keys ? asPair(type, shaped) : shaped;
}

/** Reads `{ "Key": …, "Value": … }`, as .NET writes a `KeyValuePair`, as a tuple of two or an entry of a Map. */
function asPair({ items, restAt }: TupleType, object: Branch): Branch {
  const names = object.values.length === 2 ? object.keys?.names.join().toLowerCase() : undefined;
  if (items.length !== 2 || restAt !== undefined || (names !== "key,value" && names !== "value,key")) return object;
  return new Branch(undefined, names === "key,value" ? object.values : object.values.toReversed());
}

/** Whether the node has the form of the type. A leaf can be the key of an object. */
export function canStartDraft(type: Compound, node: Subject, expected: Expected): boolean {
  if (type.kind === "converted") return node !== null;
  const shaped = shapeAs(type, node, expected);
  if (shaped instanceof Branch) return type.kind === "map" || (type.kind === "object") === (shaped.keys !== undefined);
  if (shaped === null || shaped instanceof Refusal || typeof shaped === "boolean") return false;
  return shaped === CIRCULAR || (type.kind === "object" && type.fields.filter(({ isKey }) => isKey).length === 1);
}

/** Makes the draft for a node that passed `canStartDraft`. It checks the node itself, but not yet its members. */
export function startDraft(
  reading: Reading,
  type: Compound,
  node: Subject,
  slot: Slot,
  trial?: Trial,
): Draft | Mismatch {
  const { parent, index, expected } = slot;
  let opened: Draft | Mismatch | string;
  if (type.kind === "converted") opened = openConverted(reading, type, node, slot, trial);
  else {
    const shaped = shapeAs(type, node, expected) as Leaf | Branch;
    if (shaped === CIRCULAR) {
      opened = `"${CIRCULAR}" marks a loop that was cut at an object with no key, so it cannot be restored. Give ${type.name} a key, or write with cycles: "preserve".`;
    } else if (type.kind === "object") opened = openObject(reading, type, node, shaped, slot, trial);
    else if (type.kind === "map") opened = openMap(reading, type, shaped as Branch, slot, trial);
    else {
      opened = openList(reading, type, shaped as Branch, slot, trial);
      if (trial && node instanceof Branch && node.keys) trial.loss += LOSS.respelt;
    }
  }
  return typeof opened === "string" ? new Mismatch(opened, parent, index) : opened;
}

function start(reading: Reading, type: Compound, branch: Branch, slot: Slot, trial?: Trial, isWrapper = false): Draft {
  const { parent } = slot;
  const { settings } = reading;
  const draft = new Draft(type, branch, parent, slot.index);
  draft.declared = slot.expected;
  draft.stubs = slot.stubs;
  draft.trial = trial;
  draft.isWrapper = isWrapper;
  draft.depth = parent.depth + (isWrapper ? 0 : 1);
  draft.start = ++reading.drafts;
  if (isWrapper) {
    let count = 0;
    for (let above: Draft | undefined = parent; above?.isWrapper; above = above.parent) count++;
    if (count > MAX_WRAPPERS) throw new Failure("invalid", `${type.name} is written as itself without end.`);
  } else if (!trial) {
    // As in writing, a list counts as an item only inside another list.
    const isItem = branch.keys !== undefined || !(parent.members ?? parent.isWrapper);
    if (draft.depth > settings.maxDepth) throw pastLimit(settings, "maxDepth");
    if (isItem && ++reading.items > settings.maxItems) throw pastLimit(settings, "maxItems");
  }
  return draft;
}

function openList(
  reading: Reading,
  type: ListType | TupleType,
  branch: Branch,
  slot: Slot,
  trial?: Trial,
): Draft | string {
  const { length } = branch.values;
  if (type.kind === "tuple") {
    const [least, most] = [type.minLength, type.restAt === undefined ? type.items.length : Infinity];
    const bound = least === most ? least : length < least ? `at least ${least}` : `at most ${most}`;
    if (length < least || length > most)
      return `Expected a list of ${bound} (${type.name}) but found one of ${length}.`;
  }
  const draft = start(reading, type, branch, slot, trial);
  if (type.kind === "list") draft.item = expect(type.item);
  // In a union, prefer an array to a Set or a typed array.
  if (trial && type.kind === "list" && (type.container === "set" || type.platformClass)) trial.loss += LOSS.container;
  return draft;
}

function openMap(reading: Reading, type: MapType, branch: Branch, slot: Slot, trial?: Trial): Draft | Mismatch {
  const draft = start(reading, type, branch, slot, trial);
  if (trial) trial.loss += 2 * LOSS.container * (branch.values.length + 1);
  if (!branch.keys) {
    draft.item = expect(pairOf(type));
    return draft;
  }
  const { members, clash } = layoutOf(dictionaryOf(type), branch.keys);
  draft.members = members;
  if (clash) return new Mismatch(clash.reason, draft, clash.at);
  const expected = expect(type.key);
  draft.mapKeys = members.map(({ key }) => readMapKey(key, expected));
  const at = draft.mapKeys.findIndex((key) => key instanceof Refusal);
  return at < 0 ? draft : new Mismatch((draft.mapKeys[at] as Refusal).reason, draft, at);
}

function openObject(
  reading: Reading,
  declared: ObjectType,
  node: Subject,
  shaped: Leaf | Branch,
  slot: Slot,
  trial?: Trial,
): Draft | Mismatch | string {
  const isBare = !(shaped instanceof Branch);
  let branch = isBare ? keyAlone(declared, node) : shaped;
  const { keys = noKeys(), id } = branch;
  let layout = layoutOf(declared, keys);
  // If the discriminator field is part of the key, then in a stub it is only a key and names no subtype.
  const typeName = layout.isKeyOnly && slot.stubs !== NO_STUBS ? branch.typeName : typeNameIn(branch, declared, layout);
  if (typeName instanceof Refusal) return typeName.reason;
  // An object with its own `$id` is a stub only if it lacks a required field.
  const mayBeStub = layout.isKeyOnly && slot.stubs !== NO_STUBS;
  let isStub = isBare || (mayBeStub && typeName === undefined && (!id || layout.absent.length > 0));
  const type = isStub ? declared : subtypeFor(declared, typeName);
  if (type instanceof Refusal) return type.reason;
  if (type.kind !== "object") return startDraft(reading, type, node, slot, trial);
  if (typeName !== undefined) {
    branch = withDeclaredType(branch, type);
    layout = layoutOf(type, branch.keys ?? keys);
  } else if (type.subtypes && reading.settings.unknownKeys !== "keep") {
    const reason = whyNotBase(branch, type, layout);
    if (reason) return reason;
  }
  // In XML a stub names its subtype, since .NET cannot make an abstract class.
  isStub ||= mayBeStub && !id && layout.absent.length > 0;
  if (isBare && slot.stubs !== REF && !canBeKey(layout, node, slot))
    return expectedButFound(slot.expected.type, shaped);

  const draft = start(reading, type, branch, slot, trial, isBare);
  draft.layout = layout;
  draft.members = layout.members;
  if (isStub) {
    const isKeyRead = layout.members.every(({ role }) => role === "field");
    const isComplete = !isBare && layout.absent.length === 0;
    const standsAlone = isComplete || (!isBare && isKeyRead && slot.parent.type.kind !== "converted");
    draft.stub = slot.stubs === REF || standsAlone ? "allowed" : "unproven";
    if (trial && !isComplete) trial.loss += LOSS.stub;
  }
  if (trial) trial.loss += layout.unknown.length + (type.index ? LOSS.container * (branch.values.length + 1) : 0);
  else if (layout.keyAt) {
    reading.keyed.push(slot.parent.type.kind === "converted" ? slot.parent : draft);
    reading.needsKeys ||= isStub || id === undefined;
  }
  return (
    checkFields(reading, draft, layout) ??
    (typeName === undefined ? checkAgainstRivals(reading, draft, layout) : undefined) ??
    draft
  );
}

/** Whether a leaf can be a bare key here. If not, "expected an object" is a better message than one about keys. */
function canBeKey({ members }: Layout, node: Subject, { stubs }: Slot): boolean {
  const expected = members[0]?.expected;
  if (stubs === NO_STUBS || !expected || node instanceof Branch) return false;
  return expected.compounds.length > 0 || !(readLeaf(node, expected) instanceof Refusal);
}

function keyAlone({ fields }: ObjectType, node: Subject): Branch {
  return new Branch(noKeys().and(fields.find(({ isKey }) => isKey)?.key ?? ""), [node]);
}

function openConverted(
  reading: Reading,
  type: ConvertedType,
  node: Subject,
  slot: Slot,
  trial?: Trial,
): Draft | Mismatch {
  const { source, result } = type;
  if (source.kind === "object" && slot.stubs !== NO_STUBS && canStartDraft(source, node, slot.expected)) {
    // A stub is written without the codec or `toJSON`, so read it as the source type.
    const shaped = shapeAs(source, node, slot.expected);
    const keys = shaped instanceof Branch ? shaped.keys : undefined;
    const isWireForm = keys && result.kind === "object" && result.fields.length === keys.names.length;
    const isKey = keys ? layoutOf(source, keys).isKeyOnly && (slot.stubs === REF || !isWireForm) : slot.stubs === REF;
    if (isKey) return startDraft(reading, source, node, slot, trial);
  }
  const draft = start(reading, type, new Branch(undefined, [node]), slot, trial, true);
  draft.item = expect(result);
  return draft;
}
