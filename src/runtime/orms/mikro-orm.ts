import type { Field } from "../descriptors.js";
import type { OrmAdapter } from "./adapter.js";
import { prototypeOf } from "./prototypes.js";

interface Property {
  readonly name: string;
  readonly hidden?: boolean;
  readonly primary?: boolean;
  readonly accessor?: unknown;
  readonly getter?: boolean;
  readonly targetMeta?: object;
  readonly serializedName?: string;
  readonly serializer?: (value: unknown) => unknown;
}

interface Metadata {
  readonly properties: Readonly<Record<string, Property>>;
  readonly props: readonly Property[];
  readonly primaryKeys: readonly string[];
}

/** An entity or an embeddable. */
interface Entity {
  readonly [name: string]: unknown;
  readonly __meta: Metadata;
  readonly __helper: { readonly __initialized: boolean };
}

/** A Collection, a Reference or a ScalarReference. */
interface Wrapper {
  isInitialized(): boolean;
  getItems?(check: false): unknown[];
  unwrap(): unknown;
}

function isWrapper(prototype: object): boolean {
  return "$" in prototype && "isInitialized" in prototype;
}

/** MikroORM also keeps back a property whose name starts with an underscore. */
function isHidden({ name, hidden, primary, accessor }: Property): boolean {
  return hidden === true || (name.startsWith("_") && !primary && !accessor);
}

/** A codec, `ref` and a view of a relation each say how the value is written, which beats a `serializer`. */
function hasOwnForm({ targetMeta }: Property, { type }: Field): boolean {
  return type.kind === "converted" && type.codec ? true : targetMeta !== undefined && type.kind !== "any";
}

export const mikroOrmAdapter: OrmAdapter = {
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

  // The inherited `__helper` is a getter that adds one to the entity.
  isStub: (entity) => Object.hasOwn(entity, "__helper") && !(entity as Entity).__helper.__initialized,

  primaryKey: (entity) => (entity as Entity).__meta.primaryKeys,

  keys: (entity) =>
    (entity as Entity).__meta.props.flatMap(({ name, getter, serializedName }) =>
      getter || Object.hasOwn(entity, name) ? (serializedName ?? name) : [],
    ),

  read(entity, name, field) {
    const { properties, props } = (entity as Entity).__meta;
    const renamed = field ? undefined : props.find(({ serializedName }) => serializedName === name);
    const property = renamed ?? (Object.hasOwn(properties, name) ? properties[name] : undefined);
    if (property && isHidden(property) && !field?.included) return undefined;
    const value = (entity as Entity)[property?.name ?? name];
    if (!property?.serializer || value === undefined || (field && hasOwnForm(property, field))) return value;
    return property.serializer(value);
  },
};
