import { ANY, ANY_OBJECT, ERROR } from "../builtin-types.js";
import type { ClassHandle, ObjectType, Type } from "../descriptors.js";
import { isBson } from "../libraries/bson.js";
import type { OrmAdapter } from "../libraries/library.js";
import { classOf } from "../registry.js";
import { classTypeOf } from "../withheld/withholding.js";
import { ownToJSON } from "../withheld/to-json.js";
import { throughToJSON, UNDECLARED_TO_JSON } from "./convert.js";
import { errorType } from "./error-type.js";
import type { Shape } from "./values.js";
import type { Walk } from "./walk.js";

export function withoutUnion(type: Type, value: unknown): Type {
  return type.kind === "union" ? ((type.pick ? type.pick(type.members, value) : type.members[0]) ?? ANY) : type;
}

/** The declared subtype or annotated subclass that the value is, or else `type`. */
export function subtypeOf(type: ObjectType, value: object): Type {
  const id = type.class?.id;
  const counts = (handle: ClassHandle): unknown =>
    handle.id === id || (type.asSubclass ? handle.type : handle.annotated);
  const subclass = id === undefined ? undefined : classOf(value, ({ handle }) => counts(handle))?.handle;
  const nearest = (subclass?.bases?.includes(id ?? "") ? subclass.type : undefined) ?? type;
  // A listed subtype needs no tag, so it can be further down than the nearest class that has one.
  const found = (nearest.kind === "object" && nearest.pick?.([nearest, ...(nearest.subtypes ?? [])], value)) || nearest;
  return type.unconverted ? unconverted(found) : found;
}

function unconverted(type: Type): Type {
  return type.kind === "converted" ? type.source : type;
}

/**
 * The part of the declared type that applies to the value, or undefined if none does. If `User` is declared and an
 * array arrives, its elements are written as users, so that each password stays hidden.
 */
function declaredType(declared: Type, value: object, shape: Shape): Type | undefined {
  if (declared.kind === "list" && shape !== "list") {
    const item = withoutUnion(declared.item, value);
    if (item.kind === "object") return declaredType(item, value, shape);
  }
  if (declared.kind !== "object") {
    const fits = shape === "list" ? declared.kind === "list" || declared.kind === "tuple" : declared.kind === "map";
    return fits ? declared : undefined;
  }
  if (declared.isError) return shape === "error" ? (taggedType(value) ?? errorType(declared, value)) : undefined;
  if (isBson(value)) return undefined;
  if (shape === "list" || shape === "map") return declared;
  // An instance that is declared as `Record<string, unknown>` is written by its class, as it is for `unknown`.
  const isUntyped = declared.index?.kind === "any" && declared.fields.length === 0 && !declared.unconverted;
  const type = (isUntyped && classTypeOf(value)) || subtypeOf(declared, value);
  return shape === "error" && type.kind === "object" && type.extendsError ? errorType(type, value) : type;
}

function taggedType(value: object): Type | undefined {
  return classOf(value, ({ handle }) => handle.annotated)?.handle && classTypeOf(value);
}

/** The platform's collections are written as declared, even where an app has patched their prototypes. */
function isPlatformCollection(value: object): boolean {
  const { constructor } = value;
  return (constructor === Array || constructor === Set || constructor === Map) && !Object.hasOwn(value, "toJSON");
}

/** The type to write an object as. It is a converted one if the object has a `toJSON` that has yet to be called. */
export function actualType(
  walk: Walk,
  declared: Type,
  value: object,
  shape: Shape,
  orm: OrmAdapter | undefined,
  mayConvert: boolean,
): Type {
  const isErrorResult = !mayConvert && shape === "object" && declared.kind === "object" && declared.isError;
  const seen = (): Type | undefined => (walk.typeOf(value) === ANY ? undefined : walk.typeOf(value));
  const type = (isErrorResult ? declared : declaredType(declared, value, shape)) ?? seen();
  if (type) {
    if (!mayConvert) return type.kind === "converted" && type.codec ? type : unconverted(type);
    const isFinal = type.kind === "converted" || (type.kind === "object" && type.unconverted);
    if (walk.standIn)
      return type.kind !== "converted" && walk.standIn.converts(value, orm) ? throughToJSON(type) : type;
    return !isFinal && ownToJSON(value, orm) && !isPlatformCollection(value) ? throughToJSON(type) : type;
  }

  if (walk.standIn) {
    const own = shape === "error" ? errorType(ERROR, value) : shape === "object" ? ANY_OBJECT : ANY;
    return mayConvert && walk.standIn.converts(value, orm) ? throughToJSON(own) : own;
  }
  const known = classTypeOf(value);
  if (known?.kind === "converted" && mayConvert) return known;
  if (mayConvert && ownToJSON(value, orm)) return UNDECLARED_TO_JSON;
  if (shape === "error") return (known && taggedType(value) && unconverted(known)) ?? errorType(ERROR, value);
  return known ? unconverted(known) : shape === "object" ? ANY_OBJECT : ANY;
}
