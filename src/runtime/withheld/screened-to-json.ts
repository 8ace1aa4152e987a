import { ANY } from "../builtin-types.js";
import { isStackOverflow, toPublicError } from "../failure.js";
import { checkDepth } from "../guard/limits.js";
import { membersOf } from "../guard/members.js";
import { ormOf } from "../libraries/library.js";
import { DEFAULTS } from "../settings.js";
import { copyRoot } from "../to-plain.js";
import { slotFor } from "../write/interpreter.js";
import type { StandIn } from "../write/stand-in.js";
import { isObject, shapeOf } from "../write/values.js";
import { Walk } from "../write/walk.js";
import type { WritableType } from "../write/writable-type.js";
import { recordsOf } from "./context.js";
import { screenOf } from "./screen.js";
import { callToJSON, type Conversion, generatedIn, isConverting, ownToJSON, type ToJSON } from "./to-json.js";

function toJSONOf(value: object): ToJSON | undefined {
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === "function" ? (toJSON as ToJSON) : undefined;
}

/** Copies only the objects that have something to withhold. The rest, such as a Date, reach the caller unchanged. */
const SCREENING: StandIn = {
  keeps(value, _declared, mayConvert) {
    if (!Array.isArray(value) && shapeOf(value) !== "object") return true;
    const toJSON = mayConvert ? toJSONOf(value) : undefined;
    if (!toJSON) return false;
    const orm = ormOf(value);
    // A tagged class's own `toJSON` is called here, since native code would follow a loop through it without end.
    return generatedIn(toJSON) ? !ownToJSON(value, orm) : !screenOf(ANY, value, orm, undefined);
  },
  leaf: (value) => value,
  refine: (declared) => declared,
  converts: (value) => toJSONOf(value) !== undefined,
  convert: ({ value, orm, args }) => callToJSON(value, toJSONOf(value) as ToJSON, args, orm),
  membersOf,
  isAsDeclared: () => false,
};

function call(value: object, method: ToJSON, args: unknown[]): Conversion {
  try {
    return callToJSON(value, method, args, ormOf(value));
  } catch (error) {
    throw isStackOverflow(error) ? toPublicError(error) : error;
  }
}

/** Calls the `toJSON` that a tagged class has of its own, and takes from the result what the class withholds. */
export function screenedResult(type: WritableType, value: object, method: ToJSON, args: unknown[]): unknown {
  // This is `super.toJSON()`, or a call by a walk. The outer caller screens the result, and may need all of it first.
  if (isConverting(value)) return method.apply(value, args);
  const { result, origin } = call(value, method, args);
  if (!isObject(result)) return result;

  // A string argument means that `JSON.stringify` is calling. Under `guard`, it must get no bigint, Map or Set.
  const standIn = (typeof args[0] === "string" ? type.standIn : undefined) ?? SCREENING;
  const walk = new Walk({ ...DEFAULTS, dates: "native" }, standIn);
  const context = { origin, match: "exact", types: recordsOf(type) } as const;
  return copyRoot(walk, ANY, result, {
    through: { slot: { ...slotFor(ANY), context, converted: value } },
    check: (copy) => {
      checkDepth(walk, copy);
    },
  });
}
