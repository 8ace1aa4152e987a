import { ANY } from "../runtime/builtin-types.js";
import { settingsFor } from "../runtime/compiled.js";
import type { Type } from "../runtime/descriptors.js";
import { copyDocument } from "../runtime/guard/documents.js";
import { notedTypeOf } from "../runtime/guard/known-types.js";
import { NATIVE } from "../runtime/guard/native.js";
import { guard } from "../runtime/guard/sinks.js";
import type { TransformOptions } from "../runtime/libraries/class-transformer.js";
import { prototypeOf } from "../runtime/libraries/prototypes.js";
import { remember } from "../shared/memo.js";
import type { Settings } from "../shared/options.js";
import { DEFAULTS, settle } from "../runtime/settings.js";
import { storedIn } from "../runtime/withheld/context.js";
import { classTypeOf } from "../runtime/withheld/withholding.js";
import { isObject } from "../runtime/write/values.js";
import { Walk } from "../runtime/write/walk.js";
import { classSerializer, type Host } from "./class-serializer.js";
import { Discriminators } from "./discriminators.js";
import { classPlanner } from "./planner.js";
import { retype, type Retyped, type Retyping } from "./retype.js";
import type { Serializing } from "./shallow-copy.js";
import { rootTarget, USUAL_TARGET } from "./target.js";

function knownType(value: unknown): Type | undefined {
  const first: unknown = Array.isArray(value) ? value[0] : value;
  return notedTypeOf(value) ?? (isObject(first) ? (notedTypeOf(first) ?? classTypeOf(first)) : undefined);
}

/** The project's config reaches the runtime only on types. This finds one: the response's, or that of its `data`. */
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

function startWalk(settings: Settings, options: TransformOptions, copyLive: Host["copyLive"]): [Walk, Serializing] {
  const serializing: Serializing = {
    options,
    discriminators: new Discriminators(),
    hasMet: (value) => walk.hasMet(value),
  };
  const copy = (value: unknown): unknown => (isObject(value) ? copyAsClassSerializer(value, options) : value);
  const walk = new Walk(settings, classSerializer(serializing, { copy, copyLive }));
  return [walk, serializing];
}

/** What class-transformer would make of the response. */
export function copyAsClassSerializer(response: object, given: TransformOptions, retyping?: Retyping): unknown {
  const options = { exposeUnsetFields: true, ...given };
  const settings = settingsOf(response, options.enableCircularCheck ? "omit" : undefined);
  // With its loops cut, a socket would send its headers and the whole server. So a loop in one is an error.
  const copyLive = (live: object): unknown =>
    copyDocument(startWalk({ ...settings, cycles: "error" }, options, undefined)[0], ANY, live, { context: {} });
  const { value = response, context, from }: Partial<Retyped> = retyping ? retype(response, retyping) : {};
  const target = rootTarget(value, from);
  const [walk, serializing] = startWalk(settings, options, copyLive);
  const planner = target === USUAL_TARGET ? classPlanner(serializing) : undefined;
  return copyDocument(walk, ANY, value, planner ?? { context: { ...context, target } });
}

/** `any` with the config of each leading type. Plans and settings are kept for a root, so it has to last. */
const untypedRoots = new WeakMap<Type, Type>();

function untypedRootOf(response: object): Type {
  const leading = leadingType(response) ?? ANY;
  return remember(untypedRoots, leading, () => ({ ...ANY, defaults: leading.defaults }));
}

/** What `JSON.stringify` would make of the response. */
export function copyAsJson(response: object): unknown {
  return guard(untypedRootOf(response), response);
}

/** Screens what another serializer has made of the response, as the result of a `toJSON` is screened. */
export function copyOfResult(response: object, result: unknown): unknown {
  return copyDocument(new Walk(settingsOf(response), NATIVE), ANY, result, {
    context: { origin: response, match: "exact" },
  });
}
