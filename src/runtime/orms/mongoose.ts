import type { OrmAdapter } from "./adapter.js";
import { prototypeOf } from "./prototypes.js";

interface SchemaType {
  readonly selected?: boolean;
  /** The type of an array's items. It was `caster` before Mongoose 9. */
  readonly embeddedSchemaType?: SchemaType;
  readonly caster?: SchemaType;
}

interface Schema {
  readonly paths: Readonly<Record<string, SchemaType | undefined>>;
  readonly nested: Readonly<Record<string, unknown>>;
  readonly virtuals: Readonly<Record<string, unknown>>;
  readonly methods: Readonly<Record<string, unknown>>;
  readonly options: { readonly toJSON?: { readonly transform?: unknown; readonly virtuals?: unknown } };
}

interface Document {
  readonly $__schema: Schema;
  readonly _doc: object;
  readonly $__: { readonly getters: Readonly<Record<string, unknown>> };
  /** For the object that Mongoose gives for a nested path. */
  readonly $__isNested?: true;
  readonly $__parent: Document;
  get(path: string, type?: null, options?: { getters: false }): unknown;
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

function storedAt(document: Document, path: string): unknown {
  return document.get(path, null, { getters: false });
}

function isHidden(type: SchemaType): boolean {
  return (type.selected ?? (type.embeddedSchemaType ?? type.caster)?.selected) === false;
}

export const mongooseAdapter: OrmAdapter = {
  owns(value) {
    const prototype = prototypeOf(value);
    return prototype !== undefined && ("$isMongooseDocumentPrototype" in prototype || prototype === Nested.prototype);
  },

  unwrap(value) {
    let document = value as Document;
    if (!document.$__isNested) return value;
    const { getters } = document.$__;
    while (document.$__isNested) document = document.$__parent;
    return new Nested(document, Object.keys(getters).find((path) => getters[path] === value) ?? "");
  },

  hasOwnToJSON(entity) {
    if (entity instanceof Nested) return false;
    const { methods, options } = (entity as Document).$__schema;
    return typeof (methods.toJSON ?? options.toJSON?.transform) === "function";
  },

  primaryKey: () => ["_id"],

  keys(entity) {
    if (entity instanceof Nested) return Object.keys(storedAt(entity.document, entity.path) ?? {});
    const { _doc, $__schema } = entity as Document;
    const virtuals = $__schema.options.toJSON?.virtuals ? Object.keys($__schema.virtuals) : [];
    return [...new Set([...Object.keys(_doc), ...virtuals.filter((path) => !path.includes("."))])];
  },

  read(entity, name, field) {
    const isNested = entity instanceof Nested;
    const document = isNested ? entity.document : (entity as Document);
    const path = isNested ? `${entity.path}.${name}` : name;
    const { paths, nested } = document.$__schema;
    if (Object.hasOwn(nested, path)) {
      const stored = storedAt(document, path);
      return stored && field?.type.kind !== "converted" ? new Nested(document, path) : stored;
    }
    const type = Object.hasOwn(paths, path) ? paths[path] : undefined;
    if (!type) {
      const value = document.get(path);
      return value === undefined && field && !isNested ? (entity as Record<string, unknown>)[name] : value;
    }
    // A path's getter also runs, and may throw, when the path was not selected.
    return (isHidden(type) && !field?.included) || storedAt(document, path) === undefined
      ? undefined
      : document.get(path);
  },
};
