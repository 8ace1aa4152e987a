import type { OrmAdapter } from "./adapter.js";
import { prototypeOf } from "./prototypes.js";

interface Property {
  readonly name: string;
  readonly hidden?: boolean;
  readonly primary?: boolean;
  readonly accessor?: unknown;
  readonly getter?: boolean;
}

/** An entity or an embeddable. */
interface Entity {
  readonly [name: string]: unknown;
  readonly __meta: { readonly properties: Readonly<Record<string, Property>>; readonly props: readonly Property[] };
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

  keys: (entity) =>
    (entity as Entity).__meta.props.flatMap(({ name, getter }) => (getter || Object.hasOwn(entity, name) ? name : [])),

  read(entity, name, field) {
    const { properties } = (entity as Entity).__meta;
    const property = Object.hasOwn(properties, name) ? properties[name] : undefined;
    return property && isHidden(property) && !field?.included ? undefined : (entity as Entity)[name];
  },
};
