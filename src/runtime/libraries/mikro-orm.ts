import { remember } from "../../shared/memo.js";
import type { EntityBatch, Library, Rule, Rules } from "./library.js";
import { hasOwnMethod, ownIn, prototypeOf } from "./prototypes.js";
import { haveSameItems } from "./same-items.js";

interface Property {
  readonly name: string;
  readonly hidden?: boolean;
  readonly primary?: boolean;
  readonly accessor?: unknown;
  readonly getter?: boolean;
  readonly targetMeta?: object;
  readonly embeddable?: object;
  readonly serializedName?: string;
  readonly serializer?: (value: unknown) => unknown;
  readonly customType?: { readonly platform?: unknown; toJSON(value: unknown, platform: unknown): unknown };
}

interface Metadata {
  readonly class?: { readonly prototype: object };
  readonly properties: Readonly<Record<string, Property>>;
  readonly props: readonly Property[];
  readonly primaryKeys: readonly string[];
}

interface Hint {
  readonly field: string;
  readonly all?: boolean;
  readonly children?: readonly Hint[];
}

/** The serialization that MikroORM itself has under way, when it calls an entity's `toJSON`. */
interface Running {
  readonly path: [unknown, string][];
  isMarkedAsPopulated(owner: unknown, name: string): boolean;
  isPartiallyLoaded(owner: unknown, name: string): boolean;
  isExcluded?(owner: unknown, name: string): boolean;
}

/** What the query that loaded the outermost entity allows at one place beneath it. */
interface Scope {
  readonly fields?: Iterable<string>;
  readonly exclude?: readonly string[];
  readonly populate?: readonly Hint[];
  readonly root?: Running;
  /** The names of the relations that lead here from the entity that MikroORM is serializing. */
  readonly path?: readonly string[];
  readonly isKeyOnly?: boolean;
  /** The query excludes something, here or further out. */
  readonly excludes?: boolean;
}

/** An entity or an embeddable. */
interface Entity {
  readonly [name: string]: unknown;
  readonly __meta: Metadata;
  readonly __helper: {
    readonly __initialized: boolean;
    readonly __populated?: boolean;
    readonly __serializationContext: Scope;
    toObject(): object;
  };
}

/** A Collection, a Reference or a ScalarReference. */
interface Wrapper {
  isInitialized(fully?: boolean): boolean;
  getItems?(check: false): unknown[];
  shouldPopulate?(isPopulated: true): boolean;
  unwrap(): unknown;
}

const UNMAPPED: Rule = { hidden: "output", sparesCopies: true };

function isWrapper(prototype: object): boolean {
  return "$" in prototype && "isInitialized" in prototype;
}

/** Reading the inherited `__helper` would create one, and serializing must change nothing. */
function helperOf(entity: object): Entity["__helper"] | undefined {
  return Object.hasOwn(entity, "__helper") ? (entity as Entity).__helper : undefined;
}

/** The `toJSON` of an app's custom type. Those of MikroORM's own types do nothing that we do not. */
function customMask({ customType, targetMeta }: Property): Rule["mask"] {
  let holder: object | undefined = customType;
  while (holder && !Object.hasOwn(holder, "toJSON")) holder = prototypeOf(holder);
  if (!customType || targetMeta || !holder || /^(BigInt|Array)?Type$/.test(holder.constructor.name)) return undefined;
  return (value) => customType.toJSON(value, customType.platform);
}

function rulesFor(meta: Metadata): Rules {
  return {
    named: (alias) => Object.values(meta.properties).find(({ serializedName }) => serializedName === alias)?.name,
    of(name) {
      const property = ownIn(meta.properties, name);
      if (!property) return meta.class && !(name in meta.class.prototype) ? UNMAPPED : undefined;
      const { hidden, primary, accessor, serializer, serializedName: alias, targetMeta } = property;
      // MikroORM also keeps back a property whose name starts with an underscore.
      if (hidden === true || (name.startsWith("_") && !primary && !accessor)) return { hidden: "both", alias };
      const mask = serializer ? (value: unknown): unknown => serializer(value) : customMask(property);
      return { alias, mask, yieldsToView: targetMeta !== undefined, sparesCopies: true };
    },
  };
}

function scopeAt(entity: object, given: unknown): Scope {
  const scope = (given as Scope | undefined) ?? helperOf(entity)?.__serializationContext ?? {};
  return scope.root?.path.length === 0 ? { ...scope, root: undefined } : scope;
}

/** Extends the path of MikroORM's running serialization during the call, so that its hints apply at our position. */
function inScope<Result>(scope: unknown, call: () => Result): Result {
  const { root, path = [] } = (scope ?? {}) as Scope;
  if (!root) return call();
  const { length } = root.path;
  try {
    for (const step of path) root.path.push([undefined, step]);
    return call();
  } finally {
    root.path.length = length;
  }
}

function selects(fields: Iterable<string>, name: string): boolean {
  for (const field of fields) if (field === name || field === "*") return true;
  return false;
}

function isAllowed(scope: Scope, name: string, isKey: boolean): boolean {
  const { fields, exclude, populate, root } = scope;
  if (!root) {
    if (populate?.some(({ field }) => field === name)) return true;
    return !exclude?.includes(name) && (isKey || !fields || selects(fields, name));
  }
  return inScope(
    scope,
    () =>
      root.isMarkedAsPopulated(undefined, name) ||
      (!root.isExcluded?.(undefined, name) && (isKey || root.isPartiallyLoaded(undefined, name))),
  );
}

/** The paths as seen from inside the member `name`: `author.name` is `name` beneath `author`. */
function pathsBeneath(paths: Iterable<string>, name: string): string[] {
  const inner: string[] = [];
  for (const path of paths) {
    if (path === "*") inner.push(path);
    else if (path[name.length] === "." && path.startsWith(name)) inner.push(path.slice(name.length + 1));
  }
  return inner;
}

function hintsBeneath(hints: readonly Hint[], name: string): Hint[] {
  const inner: Hint[] = [];
  for (const { all, field, children } of hints) {
    if (all) inner.push({ field: "*", all: true });
    else if (field === name && children) inner.push(...children);
  }
  return inner;
}

/** What `populated(false)` on a loaded collection asks for. Undefined for any other member. */
function isSentAsKeys(member: unknown): boolean | undefined {
  const wrapper = member as Partial<Wrapper> | null | undefined;
  return wrapper?.shouldPopulate && wrapper.isInitialized?.(true) ? !wrapper.shouldPopulate(true) : undefined;
}

function isSameHint(one: Hint, other: Hint): boolean {
  return one.field === other.field && one.all === other.all && haveSameItems(one.children, other.children, isSameHint);
}

/** Each entity that a query returns has a context of its own, so contexts are compared by what they hold. */
function batchOf(first: object, given: unknown): EntityBatch {
  const { fields, exclude, populate, root, path, excludes } = scopeAt(first, given);
  // A later query adds to the Set in place.
  const selected = fields && [...fields];
  return {
    fits(entity, scope) {
      if ((scope === undefined) !== (given === undefined)) return false;
      if (scope !== undefined && scope === given) return true;
      const other = scopeAt(entity, scope);
      return (
        other.root === root &&
        other.excludes === excludes &&
        haveSameItems(other.path, path) &&
        haveSameItems(other.exclude, exclude) &&
        haveSameItems(other.populate, populate, isSameHint) &&
        haveSameItems(other.fields && [...other.fields], selected)
      );
    },
    // Not `__helper.__data`, which keeps a property that was deleted from the entity.
    rowOf: (entity) => entity as Entity,
    isInRow: () => true,
    scopeVariantOf(value) {
      const asKeys = isSentAsKeys(value);
      return asKeys === undefined ? 0 : 1 + Number(asKeys);
    },
  };
}

/** Discovery adds its `toJSON` after `__meta`, and a class has its own methods before. */
function isAddedByDiscovery(holder: object, toJSON: object): boolean {
  const names = Object.getOwnPropertyNames(holder);
  if (names.indexOf("toJSON") < names.indexOf("__meta")) return false;
  // Where discovery wraps each function, as it has the getter of `__helper`, an unwrapped one was assigned later.
  const helper = Object.getOwnPropertyDescriptor(holder, "__helper") as { get?: object } | undefined;
  return isAround(toJSON) || !helper?.get || !isAround(helper.get);
}

function isAround(method: object): boolean {
  return "__guarded" in method;
}

const discovered = /* @__PURE__ */ new WeakMap<object, boolean>();

export const mikroOrmAdapter: Library = {
  id: "MikroORM",

  rulesOf(model) {
    const { prototype, _meta } = model as { prototype?: Partial<Entity>; _meta?: Metadata };
    const meta =
      prototype?.__meta ?? ("addManyToOne" in model ? (_meta ?? (model as { meta?: Metadata }).meta) : undefined);
    return meta && rulesFor(meta);
  },

  orm: {
    owns(value) {
      const prototype = prototypeOf(value);
      return prototype !== undefined && (("__helper" in prototype && "__meta" in prototype) || isWrapper(prototype));
    },

    unwrap(value) {
      if (!isWrapper(value)) return value;
      const wrapper = value as Wrapper;
      if (!wrapper.getItems) return wrapper.unwrap();
      return wrapper.isInitialized() ? wrapper.getItems(false) : undefined;
    },

    isStub(entity, scope) {
      const helper = helperOf(entity);
      if (helper?.__initialized === false) return true;
      return scope !== undefined && ((scope as Scope).isKeyOnly ?? helper?.__populated === false);
    },

    isDefaultToJSON(holder) {
      if (!Object.hasOwn(holder, "__meta")) return Object.hasOwn(holder, "toPOJO") && hasOwnMethod(holder, "toJSON");
      const { toJSON } = holder as { toJSON: object };
      // Only a wrapper's verdict is kept: each class has its own, whereas an app can give one function to many.
      return isAround(toJSON)
        ? remember(discovered, toJSON, () => isAddedByDiscovery(holder, toJSON))
        : isAddedByDiscovery(holder, toJSON);
    },

    toJSON() {
      return (this as Entity).__helper.toObject();
    },

    isAround,

    inScope,

    holdsBack(entity, name, scope) {
      const property = ownIn((entity as Entity).__meta.properties, name);
      return !!property && !property.getter && !isAllowed(scopeAt(entity, scope), name, property.primary === true);
    },

    scopeOf(entity, name, given): Scope | undefined {
      const property = ownIn((entity as Entity).__meta.properties, name);
      if (!property?.targetMeta && !property?.embeddable) return undefined;
      const { fields, exclude, populate, root, path = [], excludes = !!exclude?.length } = scopeAt(entity, given);
      const isKeyOnly = isSentAsKeys((entity as Entity)[name]);
      if (root) return property.embeddable ? {} : { root, path: [...path, name], isKeyOnly };
      // A relation that the query did not populate is sent as keys. It could reach an excluded field by another path.
      const isDetour =
        excludes && !property.embeddable && !populate?.some(({ field, all }) => all === true || field === name);
      const inner = fields && pathsBeneath(fields, name);
      // `fields: ["address"]` selects all of an embeddable, and an empty `fields` selects everything beneath.
      const isWhole = property.embeddable ? inner?.length === 0 : fields && [...fields].length === 0;
      return {
        fields: isWhole ? undefined : inner,
        exclude: exclude && pathsBeneath(exclude, name),
        populate: populate && hintsBeneath(populate, name),
        isKeyOnly: isDetour || isKeyOnly,
        excludes,
      };
    },

    primaryKey: (entity) => (entity as Entity).__meta.primaryKeys,

    keys: (entity) =>
      (entity as Entity).__meta.props.flatMap(({ name, getter, serializedName }) =>
        getter || Object.hasOwn(entity, name) ? (serializedName ?? name) : [],
      ),

    read: (entity, name) => (entity as Entity)[name],

    batchOf,
  },
};
