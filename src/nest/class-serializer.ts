import type { Type } from "../runtime/descriptors.js";
import { isLive, NATIVE } from "../runtime/guard/native.js";
import { isThenable } from "../runtime/guard/sinks.js";
import { isBson } from "../runtime/libraries/bson.js";
import { decorationsOf, type TransformOptions } from "../runtime/libraries/class-transformer.js";
import { prototypeOf } from "../runtime/libraries/prototypes.js";
import { hasCodec } from "../runtime/withheld/rules.js";
import type { Converted, StandIn } from "../runtime/write/stand-in.js";
import { isObject, shapeOf } from "../runtime/write/values.js";
import { isOptIn } from "./member-names.js";
import { ClassOutline } from "./outline.js";
import { type Serializing, ShallowCopy } from "./shallow-copy.js";
import { modelFor, type Target } from "./target.js";
import { ViewIdentities } from "./view-identities.js";

/** What the stand-in needs of the walk that it serves. */
export interface Host {
  /** Copies a value as a document of its own. */
  readonly copy: (value: unknown) => unknown;
  /** Copies a socket, a request or their like, and refuses its loops. Unset within such a copy. */
  readonly copyLive?: (value: object) => unknown;
}

const isLeaf = (value: object): boolean => shapeOf(value) === "leaf" || ArrayBuffer.isView(value);

/** class-transformer would send an ORM's internals, and in them all that the ORM hides. So the ORM writes these. */
function isLeftToOrm({ value, orm }: Converted, target: Target | undefined, options: TransformOptions): boolean {
  const isInOrmResult = target === undefined;
  return orm?.keepsDataApart ? !isOptIn(modelFor(value, target), options) : isInOrmResult && isBson(value);
}

/** The object whose tags and hidden columns hold for the result: the value, or the entity that it is a copy of. */
function originOf({ value, context }: Converted, target: Target | undefined): object {
  const isCopy = target?.retypedFrom !== undefined || !prototypeOf(value);
  return (isCopy && context?.match !== "outer" ? context?.origin : undefined) ?? value;
}

/** The object by which a loop is recognized. One entity can have many twins, so for a copy of a twin it is the entity. */
function subjectOf({ value, context }: Converted, target: Target | undefined): object {
  return (target?.retypedFrom === "twins" && context?.match === "exact" ? context.origin : undefined) ?? value;
}

function shallowCopyOf(converted: Converted, serializing: Serializing): ShallowCopy {
  const { value, context } = converted;
  const entries = new Map<string, unknown>();
  if (value instanceof Map) for (const [key, entry] of value) entries.set(String(key), entry);
  for (const [property, name] of serializing.discriminators.of(value)) entries.set(property, name);
  const names = [
    ...(shapeOf(value) === "error" ? ["name", "message"] : []),
    ...(value instanceof Map ? [] : Object.keys(value)),
    ...entries.keys(),
  ];
  return new ShallowCopy(new ClassOutline(converted, names, serializing.options), value, context, serializing, entries);
}

/**
 * A promise stays one, since an outer interceptor may await it. Any other thenable could be a query, which `then` would
 * run, so it becomes the `{}` that JSON has for a promise.
 */
function copyOfThenable(thenable: PromiseLike<unknown>, { copy }: Host): object {
  if (!(thenable instanceof Promise)) return {};
  const copied = thenable.then(copy);
  copied.catch(() => undefined);
  return copied;
}

/** Stands in for Nest's `ClassSerializerInterceptor`, which calls no `toJSON`. */
export function classSerializer(serializing: Serializing, host: Host): StandIn {
  const { options } = serializing;
  const views = new ViewIdentities();
  const isCopiedApart = (value: object, declared: Type): boolean =>
    host.copyLive !== undefined && isLive(value, declared) && !decorationsOf(value.constructor);

  return {
    ...NATIVE,
    converts: (value) => shapeOf(value) !== "list",
    isAsDeclared: () => false,
    keeps: (value, declared) =>
      !hasCodec(declared) && (isLeaf(value) || isThenable(value) || isCopiedApart(value, declared)),

    leaf(value, walk) {
      if (value instanceof Date) return new Date(value.valueOf());
      if (!isObject(value) || isLeaf(value)) return NATIVE.leaf(value, walk);
      return isThenable(value) ? copyOfThenable(value, host) : host.copyLive?.(value);
    },

    convert(converted) {
      const { value, context } = converted;
      const target = context?.target as Target | undefined;
      if (shapeOf(value) === "list") return undefined;
      if (isLeftToOrm(converted, target, options)) return NATIVE.convert(converted);
      const { result, mirror } = shallowCopyOf(converted, serializing);
      const identity = options.enableCircularCheck
        ? undefined
        : views.of(subjectOf(converted, target), modelFor(value, target));
      return { result, mirror, origin: originOf(converted, target), identity };
    },
  };
}
