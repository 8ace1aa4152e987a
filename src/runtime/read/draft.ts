import { Failure, within } from "../failure.js";
import type { Compound, Expected } from "./expect/expected.js";
import { type Layout, type Member, NO_STUBS, type Stubs } from "./expect/layout.js";
import { Branch, type Document, type Node, type Target } from "./document/tree.js";

/** A member of a draft, and what is declared there. */
export interface Slot {
  readonly parent: Draft;
  readonly index: number;
  readonly expected: Expected;
  readonly stubs: Stubs;
}

/** A dry run that finds out whether a node fits one member of a union, and how well. */
export interface Trial {
  readonly node: Node;
  /** Where its outcome goes: how much of the node would be lost, or why it cannot be that member. */
  readonly verdicts: Map<Node, number | Mismatch>;
  loss: number;
}

/** The penalties by which a union's best member is chosen. Each key that a member would drop costs 1. */
export const LOSS = {
  /** The node is in another serializer's form, such as `"NaN"` for a number. A member that takes it as it is wins. */
  respelt: 0.9,
  stub: 0.5,
  /** Where both fit, an array or declared fields come before a Set, a dictionary or a Map. */
  container: 0.001,
  unloaded: 0.0001,
} as const;

/** A validated object or list that is not built yet. The user's code runs only once the whole document has drafts. */
export class Draft {
  readonly type: Compound;
  readonly branch: Branch;
  readonly parent: Draft | undefined;
  readonly index: number;
  /** Nodes at first. Each is replaced by its value, a draft or a link; or by undefined if it gives nothing. */
  readonly values: unknown[];
  /** What is declared where it stands. */
  declared: Expected | undefined = undefined;
  layout: Layout | undefined = undefined;
  /** Those of the layout, and any that a repeat of the object adds. */
  members: readonly Member[] | undefined = undefined;
  /** What a list holds. */
  item: Expected | undefined = undefined;
  /** The keys of a Map that is written as an object. */
  mapKeys: unknown[] | undefined = undefined;
  stubs: Stubs = NO_STUBS;
  /** It is only a key. An `unproven` one is an error unless the document holds its object. */
  stub: "allowed" | "unproven" | undefined = undefined;
  /** It adds no depth or path step: it only holds the root, the input of a codec, or a bare key. */
  isWrapper = false;
  depth = 0;
  /** Some of its values are `CUT`. */
  hasCuts = false;
  trial: Trial | undefined = undefined;
  /** The member that a walk is at, or -1 before the walk has entered it. */
  next = -1;
  /** Drafts are numbered as they start; `end` is the last number beneath this one. */
  start = 0;
  end = 0;
  /** For a stub or a repeat: the draft of the object that it stands for. */
  same: Draft | undefined = undefined;
  value: unknown = undefined;

  constructor(type: Compound, branch: Branch, parent: Draft | undefined, index: number) {
    this.type = type;
    this.branch = branch;
    this.parent = parent;
    this.index = index;
    this.values = branch.values.slice();
  }
}

/** A reference that is resolved later, once the whole document has been checked. */
export class Link {
  readonly target: Target;
  readonly slot: Slot;
  value: unknown = undefined;

  constructor(target: Target, slot: Slot) {
    this.target = target;
    this.slot = slot;
  }
}

/** Follows links and `same` to what a member finally is: a value, or the draft that is built for it. */
export function resolved(member: unknown): unknown {
  let value = member instanceof Link ? member.value : member;
  while (value instanceof Draft && value.same) value = value.same;
  return value;
}

const HOLDER: Compound = { kind: "tuple", name: "", items: [], minLength: 1 };

/** A draft whose one member is `node`, to start a walk from. */
export function holderOf(node: Node, expected: Expected, slot?: Slot): Draft {
  const holder = new Draft(HOLDER, new Branch(undefined, [node]), slot?.parent, slot?.index ?? 0);
  holder.item = expected;
  holder.stubs = slot?.stubs ?? NO_STUBS;
  holder.isWrapper = true;
  return holder;
}

export function isHolder({ type }: Draft): boolean {
  return type === HOLDER;
}

/** Why the document does not fit, and where: at a member of a draft, or at a key that the draft lacks. */
export class Mismatch {
  readonly reason: string;
  readonly draft: Draft | undefined;
  readonly member: number | string;

  constructor(reason: string, draft: Draft | undefined, member: number | string) {
    this.reason = reason;
    this.draft = draft;
    this.member = member;
  }

  toFailure(document: Document): Failure {
    return placed(new Failure("invalid", this.reason), document, this.draft, this.member);
  }
}

/** Adds the path of a draft's member to an error, and its line and column if the format has them. */
export function placed(error: unknown, document: Document, from: Draft | undefined, member: number | string): Failure {
  const failure = within(error, typeof member === "string" ? member : undefined);
  let at = -1;
  for (let draft = from, index = member; draft; index = draft.index, draft = draft.parent) {
    if (typeof index === "string") continue;
    if (!draft.isWrapper) failure.segments.push(draft.members?.[index]?.key ?? index);
    if (at < 0) at = (draft.branch.values[index] as { at?: number } | null | undefined)?.at ?? -1;
  }
  if (at >= 0 && document.locate) failure.message = `${failure.message} (${document.locate(at)})`;
  return failure;
}
