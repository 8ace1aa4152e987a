import { remember } from "../../shared/memo.js";
import { isObject } from "../write/values.js";
import { isObjectId } from "./bson.js";
import type { EntityBatch, Family, Library, Rule, Rules } from "./library.js";
import { ownIn, prototypeOf } from "./prototypes.js";

interface SchemaType {
  readonly selected?: boolean;
  readonly options?: { readonly transform?: unknown; readonly ref?: unknown };
  readonly constructor: { readonly defaultOptions?: { readonly transform?: unknown } };
  /** That of a subdocument, or of a list of them. */
  readonly schema?: Schema;
  /** The type of a list's items. It was `caster` before Mongoose 9. */
  readonly embeddedSchemaType?: SchemaType;
  readonly caster?: SchemaType;
  /** The type of a Map's values. */
  readonly $__schemaType?: SchemaType;
}

interface Options {
  readonly toJSON?: Readonly<Record<string, unknown>>;
}

interface Schema {
  readonly instanceOfSchema?: true;
  readonly paths: Readonly<Record<string, SchemaType>>;
  readonly nested: Readonly<Record<string, unknown>>;
  readonly virtuals: Readonly<Record<string, unknown>>;
  readonly options: Options;
  readonly discriminators?: Readonly<Record<string, Schema>>;
  /** The path that tells discriminators apart, and its value for this one. */
  readonly discriminatorMapping?: { readonly key: string; readonly value: unknown; readonly isRoot: boolean };
  /** The Mongoose instance, which has the global options. */
  readonly base?: { readonly options: Options; readonly models: Readonly<Record<string, object>> };
}

interface Document {
  readonly $__schema: Schema;
  readonly _doc: Readonly<Record<string, unknown>>;
  readonly $__: { readonly getters: Readonly<Record<string, unknown>> };
  /** For the object that Mongoose gives for a nested path. */
  readonly $__isNested?: true;
  readonly $__parent: Document;
  readonly get: (path: string, type?: null, options?: { getters: false }) => unknown;
  /** The original `get`, where a plugin has replaced that. */
  readonly $get?: unknown;
}

/** The rules for the paths with one prefix: none for a document, or `address.` for a nested path or a Map. */
class Paths implements Rules, Family {
  readonly schema: Schema;
  readonly prefix: string;

  constructor(schema: Schema, prefix = "") {
    this.schema = schema;
    this.prefix = prefix;
  }

  of(name: string): Rule | undefined {
    const { schema, prefix } = this;
    const path = prefix + name;
    const type = ownIn(schema.paths, path) ?? ownIn(schema.paths, `${prefix}$*`);
    if (!type) return ownIn(schema.nested, path) ? { inner: () => pathsOf(schema, `${path}.`) } : undefined;
    const item = itemOf(type);
    if ((type.selected ?? item?.selected) === false) return { hidden: "both" };
    if (type.$__schemaType) return { inner: () => pathsOf(schema, `${path}.`) };
    const ref = type.options?.ref ?? item?.options?.ref;
    const inner = type.schema ?? (typeof ref === "string" ? ownIn(schema.base?.models, ref) : undefined);
    return inner && { inner: () => inner };
  }

  /** A schema gets its mapping with its first discriminator, which can come after its rules were first read. */
  get family(): Family | undefined {
    return this.schema.discriminatorMapping && !this.prefix ? this : undefined;
  }

  submodelOf(row: object): Schema | undefined {
    const kind = this.kindOf(row);
    if (kind === undefined) return undefined;
    return Object.values(this.schema.discriminators ?? {}).find((one) => isOfKind(one, kind));
  }

  mayOwn(row: object): boolean {
    const kind = this.schema.discriminatorMapping?.isRoot ? undefined : this.kindOf(row);
    return kind === undefined || isOfKind(this.schema, kind);
  }

  private kindOf(row: object): string | undefined {
    const mapping = this.schema.discriminatorMapping;
    return mapping && textOf((row as Record<string, unknown>)[mapping.key]);
  }
}

function isOfKind({ discriminatorMapping }: Schema, kind: string): boolean {
  return textOf(discriminatorMapping?.value) === kind;
}

/** Discriminator values are compared as text, since they can be ObjectIds. */
function textOf(kind: unknown): string | undefined {
  const text = isObject(kind) && isObjectId(kind) ? kind.toJSON() : kind;
  return typeof text === "string" || typeof text === "number" ? String(text) : undefined;
}

const pathsBySchema = /* @__PURE__ */ new WeakMap<Schema, Map<string, Paths>>();

function pathsOf(schema: Schema, prefix = ""): Paths {
  const known = remember(pathsBySchema, schema, () => new Map<string, Paths>());
  return remember(known, prefix, () => new Paths(schema, prefix));
}

/** A nested path, such as `address` of `address.city`. Unlike a subdocument, it has no schema of its own. */
class Nested {
  readonly document: Document;
  readonly path: string;

  constructor(document: Document, path: string) {
    this.document = document;
    this.path = path;
  }
}

function isNested(entity: object): entity is Nested {
  return entity instanceof Nested;
}

function itemOf(type: SchemaType): SchemaType | undefined {
  return type.embeddedSchemaType ?? type.caster;
}

/** Whether `get` with no getters gives just `_doc[path]`. */
function isReadPlainly(document: Document, path: string): boolean {
  return document.get === document.$get && !path.includes(".");
}

/** A document's array is a proxy that runs the getters of its items. */
function withoutProxy(stored: unknown): unknown {
  return Array.isArray(stored) ? ((stored as { __array?: unknown }).__array ?? stored) : stored;
}

/** Reads a path without its getters, as `toJSON` does unless its options ask for them. */
function storedAt(document: Document, path: string): unknown {
  return withoutProxy(
    isReadPlainly(document, path) ? document._doc[path] : document.get(path, null, { getters: false }),
  );
}

function optionsOf({ base, options }: Schema): Readonly<Record<string, unknown>> {
  return { ...base?.options.toJSON, ...options.toJSON };
}

function hasTransform(type: SchemaType | undefined): boolean {
  return typeof (type?.options?.transform ?? type?.constructor.defaultOptions?.transform) === "function";
}

/** Whether options or transforms make `toJSON` change the stored values. If so, it has to be called. */
function reshapes(schema: Schema): boolean {
  const isNeutral = ([name, value]: [string, unknown]): boolean =>
    name === "minimize" || name.startsWith("flatten") || (name === "virtuals" && value === true);
  return (
    !Object.entries(optionsOf(schema)).every(isNeutral) ||
    Object.values(schema.paths).some((type) => hasTransform(type) || hasTransform(itemOf(type)))
  );
}

const originals = /* @__PURE__ */ new WeakMap<object, boolean>();

/** An app can put a `toJSON` of its own on `Document.prototype`. */
function hasOriginalToJSON(holder: object): boolean {
  const { toJSON } = holder as { toJSON: () => unknown };
  return remember(originals, toJSON, () =>
    /\{\s*return this\.\$toObject\([\w$]+,\s*(true|!0)\);?\s*\}$/.test(String(toJSON)),
  );
}

function modelOf(entity: object): object {
  return isNested(entity) ? pathsOf(entity.document.$__schema, `${entity.path}.`) : (entity as Document).$__schema;
}

function batchOf(first: object): EntityBatch {
  if (isNested(first)) {
    const paths = modelOf(first);
    return { fits: (entity) => modelOf(entity) === paths, rowOf: () => ({}), isInRow: () => false };
  }
  const { $__schema: schema, get } = first as Document;
  return {
    fits: (entity) => (entity as Document).$__schema === schema && (entity as Document).get === get,
    rowOf: (entity) => (entity as Document)._doc,
    isInRow: (name) => Object.hasOwn(schema.paths, name) && isReadPlainly(first as Document, name),
    fromRow: withoutProxy,
  };
}

export const mongooseAdapter: Library = {
  id: "Mongoose",

  rulesOf(model) {
    if (model instanceof Paths) return model;
    const schema = (typeof model === "function" ? (model as { schema?: Schema }).schema : model) as Schema | undefined;
    return schema?.instanceOfSchema && pathsOf(schema);
  },

  orm: {
    keepsDataApart: true,
    stores: ["_doc", "$$populatedVirtuals"],

    owns(value) {
      const prototype = prototypeOf(value);
      if (!prototype) return false;
      return "$isMongooseDocumentPrototype" in prototype || "$isMongooseMap" in prototype || isNested(value);
    },

    unwrap(value) {
      if (value instanceof Map) return new Map([...value.keys()].map((key) => [key, value.get(key)]));
      let document = value as Document;
      if (!document.$__isNested) return value;
      const { getters } = document.$__;
      while (document.$__isNested) document = document.$__parent;
      return new Nested(document, Object.keys(getters).find((path) => getters[path] === value) ?? "");
    },

    modelOf,

    isDefaultToJSON: (holder, entity) =>
      Object.hasOwn(holder, "$toObject") && hasOriginalToJSON(holder) && !reshapes((entity as Document).$__schema),

    primaryKey: () => ["_id"],

    keys(entity) {
      if (isNested(entity)) return Object.keys(storedAt(entity.document, entity.path) ?? {});
      const { _doc, $__schema } = entity as Document;
      const virtuals = optionsOf($__schema).virtuals ? Object.keys($__schema.virtuals) : [];
      return [...new Set([...Object.keys(_doc), ...virtuals.filter((path) => !path.includes("."))])];
    },

    read(entity, name, field) {
      const document = isNested(entity) ? entity.document : (entity as Document);
      const path = isNested(entity) ? `${entity.path}.${name}` : name;
      const schema = document.$__schema;
      if (Object.hasOwn(schema.paths, path)) return storedAt(document, path);
      if (Object.hasOwn(schema.nested, path)) {
        const stored = storedAt(document, path);
        return stored && field?.type.kind !== "converted" ? new Nested(document, path) : stored;
      }
      const value = document.get(path);
      return value === undefined && field && document === entity ? (entity as Record<string, unknown>)[name] : value;
    },

    batchOf,
  },
};
