import { ANY } from "../builtin-types.js";
import type { ConvertedType, Type } from "../descriptors.js";
import { isBson } from "../libraries/bson.js";
import { ormOf } from "../libraries/library.js";
import { bound } from "../registry.js";
import { recordsOf } from "../withheld/context.js";
import { hasCodec } from "../withheld/rules.js";
import { mergedCopies } from "../withheld/twin-results.js";
import { isConverting, isInsideTwin, whileConverting } from "../withheld/to-json.js";
import { twinInfo } from "../withheld/twins.js";
import { actualType, withoutUnion } from "./actual-type.js";
import { convert } from "./convert.js";
import { keyFields } from "./members.js";
import { openFrame, writeLeaf } from "./open-frame.js";
import type { Frame, Renderer, Slot } from "./renderer.js";
import { isAbsent, isObject, type Leaf, shapeOf, toLeaf } from "./values.js";
import { AS_KEY, type Walk } from "./walk.js";

/** Sees through wrappers, unions and conversions. Then it writes a leaf, or opens the frame of an object or list. */
export function visit(walk: Walk, renderer: Renderer, slot: Slot, value: unknown, type: Type): Frame | undefined {
  const { standIn } = walk;
  let { context } = slot;
  let identity = slot.converted;
  let mayConvert = identity === undefined;

  // The copy that a `toJSON` has made of a twin stands for the real object, so loops are cut where they close.
  const origin = context?.match === "exact" && !identity && isObject(value) ? context.origin : undefined;
  const twin = twinInfo(origin);
  if (twin && origin && isObject(value)) {
    identity = twin.real;
    const first = walk.conversions?.get(identity);
    if (!twin.isRepeat) (walk.conversions ??= new Map()).set(identity, { result: value, origin });
    else if (first) [value, context] = [mergedCopies(first, value, origin), { ...context, origin: first.origin }];
    else if (!isInsideTwin()) [value, context] = [identity, { ...context, origin: undefined }];
  }

  while (value !== null && !isAbsent(value)) {
    const object = isObject(value) ? value : undefined;
    if (object && standIn?.keeps(object, type, mayConvert)) break;
    const orm = object && ormOf(object);
    if (object && orm?.unwrap && (value = orm.unwrap(object)) !== object) {
      if (Array.isArray(value)) context = { ...context, isCollected: true };
      // A stand-in sends what the unloaded wrapper's own `toJSON` gives, such as `[]`.
      if (standIn && value === undefined) value = (object as { toJSON?(): unknown }).toJSON?.();
      continue;
    }

    if (object && standIn && mayConvert && !hasCodec(type)) {
      const refined = standIn.refine(type, object);
      if (refined !== type)
        context = { ...context, types: [...(context?.types ?? []), ...recordsOf(withoutUnion(type, object))] };
      type = refined;
    }
    type = withoutUnion(type, value);
    if (slot.via === AS_KEY && type.kind === "object" && (!object || isBson(object))) {
      // A relation that is loaded by its key alone holds `7` where an object is declared. It is written as `{ id: 7 }`.
      const [key, more] = keyFields(type, {});
      if (key && !more) {
        const stub = { [key.name]: value };
        return openFrame(walk, renderer, slot, { type, value: stub, identity: stub, shape: "object", orm: undefined });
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
        return openFrame(walk, renderer, slot, {
          type,
          value: object,
          identity: identity ?? object,
          shape,
          orm,
          context,
        });
      }
    }

    const { codec, source, result }: ConvertedType = type;
    if (object && !codec && renderer.keeps?.(object)) break;
    if (object && isConverting(object) && (source.kind === "object" || !codec)) {
      // As the root, this is `toPlain(this)` inside the object's own `toJSON`. Any deeper, it is a loop.
      const cut = walk.depth > 0 ? walk.cut(slot.via) : undefined;
      const shape = shapeOf(object);
      const own = source === ANY ? actualType(walk, ANY, object, shape, orm, false) : source;
      return openFrame(walk, renderer, slot, { type: own, value: object, identity: object, shape, orm, context }, cut);
    }

    const isKeyOnly =
      (slot.via >= AS_KEY && hasKey(type)) ||
      (!codec && object && !standIn && walk.depth > 0 && orm?.isStub?.(object, context?.scope));
    const conversion =
      object && !codec && !isKeyOnly ? convert(walk, slot, { value: object, orm, source, context }) : undefined;
    mayConvert = false;
    if (conversion) {
      const types = [...(context?.types ?? []), ...recordsOf(source)];
      const isItself = conversion.result === conversion.origin;
      if (!isItself)
        context = { ...context, origin: conversion.origin, match: "exact", types, mirror: conversion.mirror };
      identity ??= conversion.identity ?? object;
      [value, type] = [isItself ? object : conversion.result, conversion.mirror ? source : result];
    } else if (codec && !isKeyOnly) {
      const given = value;
      identity ??= object;
      [value, type, context] = [whileConverting(given, () => bound(codec)().encode(given)), result, undefined];
      // What a codec gives has not been through its own `toJSON`.
      mayConvert = value !== given;
    } else type = source;
  }

  if (!isAbsent(value)) writeLeaf(walk, renderer, slot, value as Leaf);
  // An absent element or root is null. For the root of a stand-in it stays undefined, as in `JSON.stringify`.
  else if (slot.key === undefined && !(standIn && walk.depth === 0)) renderer.leaf(slot, null);
  return undefined;
}

function hasKey({ source }: ConvertedType): boolean {
  return source.kind === "object" && source.fields.some(({ isKey }) => isKey);
}
