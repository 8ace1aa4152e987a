import type { Field, Type } from "../descriptors.js";
import { takenKeyOf } from "../discriminators.js";
import { type Segment, within } from "../failure.js";
import { KEPT } from "../kept-keys.js";
import { type Layout, layoutOf } from "../layout.js";
import { listed } from "../withheld/unlisted.js";
import { readMember } from "../write/members.js";
import { AS_KEY, DIRECT, type Extent, INDIRECT, KEY, OPEN, SHORT, type Via, type Walk } from "../write/walk.js";
import { type Entries, entriesOf, entryOf, guardList, isShallow, itemsOf, itemType } from "./containers.js";
import { enter, type UNUSUAL, viaOf } from "./structs.js";

/*
 * Follows descriptors by plain recursion, for the types that have no generated function. It takes only ordinary values,
 * and spares them the interpreter's frames.
 */

/**
 * What differs between writing text and copying. A `Holder` is an unfinished object or list: for text the position in
 * the buffer, for a copy the new object. `at` and `keyLength` are as for a `Writer`.
 */
export interface Format<Holder, Result> {
  other(walk: Walk, at: number, value: unknown, keyLength: number, via: Via, type: Type, segment?: Segment): Result;
  cut(walk: Walk, at: number, extent: Extent, keyLength: number, via: Via, type: Type): Result;
  less(
    walk: Walk,
    at: number,
    value: unknown,
    keyLength: number,
    via: Via,
    layout: Layout,
    extent: Extent | typeof UNUSUAL,
  ): Result;
  openObject(walk: Walk, at: number, layout?: Layout): Holder;
  field(walk: Walk, holder: Holder, layout: Layout, index: number, value: unknown, via: Via, field: Field): Holder;
  entry(walk: Walk, holder: Holder, key: string, value: unknown, type: Type): Holder;
  closeObject(walk: Walk, holder: Holder, extent: Extent): Result;
  openList(walk: Walk, at: number, keyLength: number): Holder;
  element(walk: Walk, holder: Holder, index: number, value: unknown, type: Type): Holder;
  closeList(walk: Walk, holder: Holder): Result;
}

export function visitObject<Holder, Result>(
  format: Format<Holder, Result>,
  walk: Walk,
  at: number,
  value: object,
  keyLength: number,
  via: Via,
  type: Type,
  segment?: Segment,
): Result {
  const layout = layoutOf(type);
  if (layout && isShallow(walk)) return visitStruct(format, walk, at, value, keyLength, via, layout);
  const entries = entriesOf(walk, type, value, via);
  if (entries) return visitEntries(format, walk, at, value, keyLength, entries);
  const items = itemsOf(walk, type, value, via);
  if (!items) return format.other(walk, at, value, keyLength, via, type, segment);

  let list = format.openList(walk, at, keyLength);
  const isGuarded = guardList(walk, type, value, items);
  let index = 0;
  try {
    for (; index < items.length; index++)
      list = format.element(walk, list, index, items[index], itemType(type, index, items.length));
  } catch (error) {
    throw within(error, index);
  }
  if (isGuarded) walk.lists?.delete(value);
  return format.closeList(walk, list);
}

function visitEntries<Holder, Result>(
  format: Format<Holder, Result>,
  walk: Walk,
  at: number,
  value: object,
  keyLength: number,
  entries: Entries,
): Result {
  const extent = walk.enter(entries.type, value, entries.tracked, INDIRECT);
  if (extent < KEY) return format.cut(walk, at, extent, keyLength, INDIRECT, entries.type);
  let holder = format.openObject(walk, at);
  let key: string | undefined;
  try {
    for (key of entries.keys) holder = format.entry(walk, holder, key, entryOf(entries, value, key), entries.valueType);
  } catch (error) {
    throw within(error, key);
  }
  return format.closeObject(walk, holder, extent);
}

/** Does what a generated function does. */
function visitStruct<Holder, Result>(
  format: Format<Holder, Result>,
  walk: Walk,
  at: number,
  value: object,
  keyLength: number,
  via: Via,
  layout: Layout,
): Result {
  const members = value as Record<string | symbol, unknown>;
  const extent = enter(walk, layout, value, via, members.constructor, members.toJSON, members[KEPT]);
  if (extent <= KEY) return format.less(walk, at, value, keyLength, via, layout, extent);
  const { type } = layout;
  const { fields } = type;
  const taken = takenKeyOf(type);
  const data = listed(type, members, fields.length) as typeof members;
  const direct = extent === OPEN ? DIRECT : INDIRECT;
  let holder = format.openObject(walk, at, layout);
  let index = 0;
  try {
    for (; index < fields.length; index++) {
      const field = fields[index] as Field;
      const { name, relation } = field;
      if (field.only === "input" || field.key === taken || (extent === SHORT && field.loops)) continue;
      if (relation && !walk.follows(relation === "keyed")) continue;
      const member = field.privateTo ? readMember(value, name, field, undefined) : data[name];
      if (member === undefined) continue;
      const via = viaOf(field, relation && walk.relationVia === AS_KEY ? AS_KEY : direct);
      if (relation) walk.hops--;
      holder = format.field(walk, holder, layout, index, member, via, field);
      if (relation) walk.hops++;
    }
  } catch (error) {
    throw within(error, fields[index]?.name);
  }
  return format.closeObject(walk, holder, extent as Extent);
}
