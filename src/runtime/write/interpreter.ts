import { ANY, ANY_OBJECT, tupleItem } from "../builtin-types.js";
import type { Field, Type } from "../descriptors.js";
import { type Failure, type Segment, within } from "../failure.js";
import { keptMembers, readMember } from "./members.js";
import type { Frame, Renderer, Slot } from "./renderer.js";
import { visit } from "./visit.js";
import { AS_BARE_KEY, AS_KEY, DIRECT, INDIRECT, KEY, OPEN, SHORT, type Via, type Walk } from "./walk.js";

/**
 * The reference writer. It follows descriptors with a stack of its own, so it can go to any depth and pause, and it
 * serves every format through a renderer.
 */
export function interpret(walk: Walk, renderer: Renderer, slot: Slot, value: unknown): void {
  resume(walk, renderer, begin(walk, renderer, slot, value));
}

/** A slot that no frame encloses: the root, or a member for which generated code hands over. */
export function slotFor(declared: Type, isField = false, via: Via = INDIRECT, segment?: Segment): Slot {
  return { declared, key: isField ? "" : undefined, isField, via, segment };
}

/** Writes the start of a value, and gives its frame if it has members to come. */
export function begin(walk: Walk, renderer: Renderer, slot: Slot, value: unknown): Frame | undefined {
  let frame = visit(walk, renderer, slot, value, slot.declared);
  for (let key; frame?.extent === KEY && slot.via === AS_BARE_KEY && frame.fields.length === 1;) {
    key = frame.fields[0] as Field;
    const bare = visit(walk, renderer, slot, read(frame, key.name, key), key.type);
    walk.leave(KEY);
    frame = bare;
  }
  if (frame) renderer.open(frame);
  return frame;
}

/** Writes until the value is finished, or until `pauses`; then it gives the frame to resume with. */
export function resume(
  walk: Walk,
  renderer: Renderer,
  frame: Frame | undefined,
  pauses?: (frame: Frame) => boolean,
): Frame | undefined {
  try {
    while (frame && !pauses?.(frame)) {
      if (frame.next < frame.fields.length + frame.rest.length) frame = writeMember(walk, renderer, frame) ?? frame;
      else {
        frame.segment = undefined;
        renderer.close(frame);
        if (frame.isList) walk.leaveList();
        else walk.leave(frame.extent);
        if (frame.outerGuards !== undefined) walk.lists?.set(frame.identity, frame.outerGuards);
        else if (frame.isList) walk.lists?.delete(frame.identity);
        frame = enclosing(frame);
      }
    }
    return frame;
  } catch (error) {
    let failure: Failure = within(error);
    for (; frame; frame = enclosing(frame)) failure = within(failure, frame.segment);
    throw failure;
  }
}

function enclosing({ parent }: Frame): Frame | undefined {
  return "parent" in parent ? parent : undefined;
}

function writeMember(walk: Walk, renderer: Renderer, frame: Frame): Frame | undefined {
  const { type, value, fields, rest, extent, parent } = frame;
  const index = frame.next++;
  const field = (frame.field = fields[index]);
  frame.hops = parent.hops ?? walk.hops;
  if (field) {
    if (field.only === "input" || (extent === SHORT && field.loops) || frame.unlisted.includes(field.name)) return;
    let asKey = field.ref !== undefined || (extent === KEY && field.relation === "keyed");
    if (field.relation && !field.isKey) {
      if (!walk.follows(field.relation === "keyed", frame.hops--)) return;
      asKey ||= walk.relationVia === AS_KEY;
    }
    frame.via = field.ref === "bare" ? AS_BARE_KEY : asKey ? AS_KEY : extent === OPEN ? DIRECT : INDIRECT;
    frame.isField = true;
    frame.key = field.key;
    frame.declared = field.type;
    return begin(walk, renderer, frame, read(frame, (frame.segment = field.name), field));
  }

  const member = rest[index - fields.length];
  frame.via = parent.via >= AS_KEY ? parent.via : INDIRECT;
  frame.isField = type === ANY_OBJECT;
  frame.segment = frame.isList ? index : (frame.key = String(member));
  frame.declared = memberType(frame, index);
  if (frame.isList || frame.shape === "map") {
    const element = frame.isList ? member : (value as Map<unknown, unknown>).get(member);
    frame.context = frame.contextOf?.(element, frame.segment);
    return begin(walk, renderer, frame, element);
  }
  const kept = type.kind === "object" ? keptMembers(value, type) : undefined;
  const name = member as string;
  frame.context = undefined;
  return begin(
    walk,
    renderer,
    frame,
    kept && Object.hasOwn(kept, name) ? readMember(kept, name, undefined, undefined) : read(frame, name, undefined),
  );
}

function read(frame: Frame, name: string, field: Field | undefined): unknown {
  return frame.screen ? frame.screen.read(name, field, frame) : readMember(frame.value, name, field, frame.orm);
}

function memberType({ type, shape, isList, rest }: Frame, index: number): Type {
  if (type.kind === "list") return type.item;
  if (type.kind === "tuple") return tupleItem(type, index, rest.length) ?? ANY;
  if (type.kind === "object") return type.index ?? (shape === "list" || shape === "map" ? type : ANY);
  if (type.kind !== "map") return ANY;
  return isList ? { kind: "tuple", name: "pair", items: [type.key, type.value], minLength: 2 } : type.value;
}
