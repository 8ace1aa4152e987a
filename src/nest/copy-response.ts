import { ANY } from "../runtime/builtin-types.js";
import { settingsFor } from "../runtime/compiled.js";
import type { Type } from "../runtime/descriptors.js";
import { notedTypeOf } from "../runtime/guard/known-types.js";
import { checkDepth, checkLength } from "../runtime/guard/limits.js";
import { NATIVE } from "../runtime/guard/native.js";
import { guard } from "../runtime/guard/sinks.js";
import type { TransformOptions } from "../runtime/libraries/class-transformer.js";
import { prototypeOf } from "../runtime/libraries/prototypes.js";
import type { Settings } from "../shared/options.js";
import { DEFAULTS, settle } from "../runtime/settings.js";
import { copyRoot } from "../runtime/to-plain.js";
import { type Context, storedIn } from "../runtime/withheld/context.js";
import { classTypeOf } from "../runtime/withheld/withholding.js";
import { slotFor } from "../runtime/write/interpreter.js";
import { isObject } from "../runtime/write/values.js";
import { Walk } from "../runtime/write/walk.js";
import { classSerializer, type Host } from "./class-serializer.js";
import { retype, type Retyped, type Retyping } from "./retype.js";
import { rootTarget } from "./target.js";

function knownType(value: unknown): Type | undefined {
  const first: unknown = Array.isArray(value) ? value[0] : value;
  return notedTypeOf(value) ?? (isObject(first) ? (notedTypeOf(first) ?? classTypeOf(first)) : undefined);
}

/** The type that brings the project's config: that of the response, or of what an envelope holds. */
function leadingType(response: object): Type | undefined {
  const isEnvelope = !Array.isArray(response) && !prototypeOf(response);
  const members = isEnvelope ? Object.keys(response).map((key) => storedIn(response, key)) : [];
  return [response, ...members].map(knownType).find(Boolean);
}

function settingsOf(response: object, cycles?: Settings["cycles"]): Settings {
  const type = leadingType(response);
  const given = { dates: "native", cycles } as const;
  return type ? settingsFor(type, given) : settle(DEFAULTS, given);
}

function copy(walk: Walk, value: unknown, context: Context): unknown {
  return copyRoot(walk, ANY, value, {
    through: { slot: { ...slotFor(ANY), context } },
    check: (made) => {
      checkDepth(walk, made);
      checkLength(walk, made);
    },
  });
}

function classSerializerWalk(settings: Settings, options: TransformOptions, copyLive: Host["copyLive"]): Walk {
  const host: Host = {
    isOpen: (value) => walk.hasMet(value),
    copy: (value) => (isObject(value) ? copyAsClassSerializer(value, options) : value),
    copyLive,
  };
  const walk: Walk = new Walk(settings, classSerializer(options, host));
  return walk;
}

/** What class-transformer would make of the response. */
export function copyAsClassSerializer(response: object, given: TransformOptions, retyping?: Retyping): unknown {
  const options = { exposeUnsetFields: true, ...given };
  const settings = settingsOf(response, options.enableCircularCheck ? "omit" : undefined);
  // With its loops cut, a socket would send its headers and the whole server. So they are an error, as they were.
  const copyLive = (live: object): unknown =>
    copy(classSerializerWalk({ ...settings, cycles: "error" }, options, undefined), live, {});
  const { value = response, context, from }: Partial<Retyped> = retyping ? retype(response, retyping) : {};
  const target = rootTarget(value, from);
  return copy(classSerializerWalk(settings, options, copyLive), value, { ...context, target });
}

/** What `JSON.stringify` would make of the response. */
export function copyAsJson(response: object): unknown {
  return guard({ ...ANY, defaults: leadingType(response)?.defaults }, response);
}

/** Screens what another serializer has made of the response, as the result of a `toJSON` is screened. */
export function copyOfResult(response: object, result: unknown): unknown {
  return copy(new Walk(settingsOf(response), NATIVE), result, { origin: response, match: "exact" });
}
