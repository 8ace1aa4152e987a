import type { ConvertedType, Type } from "../descriptors.js";
import { ormOf } from "../orms/adapter.js";
import { actualType, withoutUnion } from "./actual-type.js";
import { canConvert, convert, isConverting } from "./convert.js";
import { keyFields } from "./members.js";
import { open, writeLeaf } from "./open.js";
import type { Frame, Leaf, Sink, Slot } from "./sink.js";
import { isAbsent, isBson, isObject, shapeOf, toLeaf } from "./values.js";
import { AS_KEY, type Walk } from "./walk.js";

/** Sees through wrappers, unions and conversions. Then it writes a leaf, or opens the frame of an object or list. */
export function visit(walk: Walk, sink: Sink, slot: Slot, value: unknown, type: Type): Frame | undefined {
  let identity: object | undefined;
  let mayConvert = true;
  while (value !== null && !isAbsent(value)) {
    const object = isObject(value) ? value : undefined;
    const orm = object && ormOf(object);
    if (object && orm?.unwrap && (value = orm.unwrap(object)) !== object) continue;

    type = withoutUnion(type, value);
    if (slot.via === AS_KEY && type.kind === "object" && (!object || isBson(object))) {
      // An id where an object is declared, as TypeORM's `loadRelationIds` and Mongoose's unpopulated fields give.
      const [key, more] = keyFields(type, {});
      if (key && !more) {
        const stub = { [key.name]: value };
        return open(walk, sink, slot, { type, value: stub, identity: stub, shape: "object", orm: undefined });
      }
    }
    if (type.kind !== "converted") {
      if (!object) break;
      const shape = shapeOf(object);
      if (shape === "leaf") {
        value = toLeaf(object);
        break;
      }
      type = actualType(walk, type, object, shape, orm, mayConvert);
      if (type.kind !== "converted") {
        return open(walk, sink, slot, { type, value: object, identity: identity ?? object, shape, orm });
      }
    }

    if (object && !type.codec && sink.keeps?.(object)) break;
    if (object && isConverting(object) && type.source.kind === "object") {
      const source = { type: type.source, value: object, identity: object, shape: "object", orm } as const;
      // As the root, it is what the running conversion asks to have written.
      return open(walk, sink, slot, source, walk.depth > 0 ? walk.cut(slot.via) : undefined);
    }
    if (canConvert(type, value) && !(slot.via >= AS_KEY && hasKey(type))) {
      identity ??= object;
      value = convert(type, value, String(slot.segment ?? ""));
      type = type.result;
    } else type = type.source;
    mayConvert = false;
  }

  if (!isAbsent(value)) writeLeaf(walk, sink, slot, value as Leaf);
  else if (slot.key === undefined) sink.leaf(slot, null);
  return undefined;
}

function hasKey({ source }: ConvertedType): boolean {
  return source.kind === "object" && source.fields.some(({ isKey }) => isKey);
}
