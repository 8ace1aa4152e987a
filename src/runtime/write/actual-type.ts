import { ANY, ANY_OBJECT, ERROR } from "../builtin-types.js";
import type { ConvertedType, ObjectType, Type } from "../descriptors.js";
import type { OrmAdapter } from "../orms/adapter.js";
import { classOf } from "../registry.js";
import { isBson, type Shape } from "./values.js";
import type { Walk } from "./walk.js";

/** Stands for a `toJSON` that no type declares. */
const UNDECLARED_TO_JSON: ConvertedType = { kind: "converted", name: "any", source: ANY, result: ANY };

export function withoutUnion(type: Type, value: unknown): Type {
  return type.kind === "union" ? ((type.pick ? type.pick(type.members, value) : type.members[0]) ?? ANY) : type;
}

/** The declared subtype or annotated subclass that the value is, or else `type`. */
export function subtypeOf(type: ObjectType, value: object): Type {
  const id = type.class?.id;
  const subclass =
    id === undefined ? undefined : classOf(value, ({ handle }) => handle.id === id || handle.annotated)?.handle;
  const found =
    (subclass?.bases?.includes(id ?? "") ? subclass.type : undefined) ??
    type.pick?.([type, ...(type.subtypes ?? [])], value) ??
    type;
  return type.unconverted && found.kind === "converted" ? found.source : found;
}

function knownType(value: object, mayConvert: boolean): Type | undefined {
  const known = classOf(value, ({ handle }) => handle.type)?.handle.type;
  return !mayConvert && known?.kind === "converted" ? known.source : known;
}

/**
 * The type to write an object as. Where the value is not what was declared, the declared object type is kept as long
 * as it can apply, so that a list where one user was declared still hides each password.
 */
export function actualType(
  walk: Walk,
  declared: Type,
  value: object,
  shape: Shape,
  orm: OrmAdapter | undefined,
  mayConvert: boolean,
): Type {
  if (declared.kind === "list" && shape !== "list") {
    const item = withoutUnion(declared.item, value);
    if (item.kind === "object") return actualType(walk, item, value, shape, orm, mayConvert);
  }
  if (declared.kind === "object" && !declared.isError && !isBson(value)) {
    if (shape === "list" || shape === "map") return declared;
    // `Record<string, unknown>` declares no more of an instance than `unknown` does.
    const isUntyped = declared.index?.kind === "any" && declared.fields.length === 0 && !declared.unconverted;
    return (isUntyped && knownType(value, mayConvert)) || subtypeOf(declared, value);
  }
  if (shape === "list" ? declared.kind === "list" || declared.kind === "tuple" : declared.kind === "map")
    return declared;

  const seen = walk.typeOf(value);
  if (seen && seen !== ANY) return seen;
  const known = knownType(value, mayConvert);
  if (known) return known;
  if (declared.kind === "object" && shape === "error") return declared;
  if (mayConvert && (!orm || orm.hasOwnToJSON?.(value)) && typeof (value as { toJSON?: unknown }).toJSON === "function")
    return UNDECLARED_TO_JSON;
  return shape === "error" ? ERROR : shape === "object" ? ANY_OBJECT : ANY;
}
