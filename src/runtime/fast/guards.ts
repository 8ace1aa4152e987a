import type { ObjectType, Type } from "../descriptors.js";
import { RUNTIME } from "../define.js";
import { KEPT } from "../kept-keys.js";
import type { Settings } from "../../shared/options.js";
import { layoutOf } from "../layout.js";
import { ormOf } from "../libraries/library.js";
import { isBson } from "../libraries/bson.js";
import { untilNextBinding } from "../registry.js";
import { INTERPRETED } from "../settings.js";
import { screenOf } from "../withheld/screen.js";
import { ownToJSON } from "../withheld/to-json.js";
import { subtypeOf, withoutUnion } from "../write/actual-type.js";
import { isObject, shapeOf } from "../write/values.js";
import type { Walk } from "../write/walk.js";
import type { WritableType } from "../write/writable-type.js";

/** Generated code recurses, so it leaves deeper levels to the interpreter. */
export const MAX_NESTING = 1000;

/** Whether generated code covers these options. The rest are the interpreter's. */
export function isSpecialized(type: Type, settings: Settings): boolean {
  return type.runtime === RUNTIME && settings.arrays === "plain" && !(INTERPRETED in settings);
}

function isOrdinary(value: unknown): value is object {
  if (!isObject(value) || shapeOf(value) !== "object" || isBson(value)) return false;
  const orm = ormOf(value);
  return !orm || orm.guardedIn !== undefined;
}

export function isOrdinaryArray(value: unknown): value is readonly unknown[] {
  if (!Array.isArray(value)) return false;
  return (
    (value as { toJSON?: unknown }).toJSON === undefined ||
    (value.constructor === Array && !Object.hasOwn(value, "toJSON"))
  );
}

interface Admitting extends ObjectType {
  /** Where code from the first release looks for what a `Layout` has under the same names. */
  admitted?: unknown;
  admittedToJSON?: unknown;
  verdicts?: WeakMap<object, boolean> | null;
}

function isReadDirectly(type: ObjectType, value: object): boolean {
  const orm = ormOf(value);
  const guarded = orm?.guardedIn?.(value);
  const screen = screenOf(type, value, orm, undefined);
  return (
    subtypeOf(type, value) === type &&
    type.fields.every(
      (field) => field.only === "input" || (!guarded?.includes(field.name) && screen?.passes(field) !== false),
    )
  );
}

/**
 * Whether the value's fields can be read directly, as `type` declares them. The answer holds for its whole class, so
 * generated code asks again only when `constructor` or `toJSON` differs from the last one admitted.
 */
export function admits(type: Admitting, value: unknown): boolean {
  if (!isOrdinary(value) || (!type.unconverted && ownToJSON(value, ormOf(value)))) return false;
  const { constructor, toJSON } = value as { constructor: unknown; toJSON: unknown };
  if (typeof constructor !== "function" || Object.hasOwn(value, "constructor")) return isReadDirectly(type, value);

  const layout = layoutOf(type);
  if (!type.verdicts) {
    untilNextBinding(() => {
      type.verdicts = type.admitted = null;
      layout?.remember();
    });
  }
  const verdicts = (type.verdicts ??= new WeakMap());
  const verdict = verdicts.get(constructor) ?? isReadDirectly(type, value);
  verdicts.set(constructor, verdict);
  if (verdict && layout) layout.remember(constructor, toJSON);
  else if (verdict) [type.admitted, type.admittedToJSON] = [constructor, toJSON];
  return verdict;
}

/** The member of a union, or the subclass, that the value is. Its generated function can spare the interpreter. */
export function specializedFor(walk: Walk, type: Type, value: unknown): WritableType | undefined {
  if (walk.depth > MAX_NESTING || !isOrdinary(value) || KEPT in value) return undefined;
  const member = withoutUnion(type, value);
  const actual = member.kind === "object" ? subtypeOf(member, value) : type;
  return actual !== type && actual.kind === "object" && actual.runtime === RUNTIME ? actual : undefined;
}
