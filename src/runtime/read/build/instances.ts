import { remember } from "../../../shared/memo.js";
import { ERROR_MEMBERS } from "../../builtin-types.js";
import type { BoundClass, ClassHandle, Codec, ConvertedType, Field, ListType, ObjectType } from "../../descriptors.js";
import { Failure } from "../../failure.js";
import { bound, findBound } from "../../registry.js";

type Members = Record<string, unknown>;

/** Classes whose constructor has thrown for want of its arguments. */
const needArguments = /* @__PURE__ */ new WeakSet<object>();
const withPrivates = /* @__PURE__ */ new WeakMap<object, boolean>();

const GIVE_A_CODEC = "Give the class a codec with `@serializable with=…`.";

/** Makes the objects of one document. */
export class Instances {
  /** Where a constructor froze or sealed its object, the fields go into a copy. These are the copies to lock later. */
  #unlocked: (readonly [copy: object, original: object])[] | undefined;

  /** An object that can be given its fields until `lock` is called. */
  create(type: ObjectType): object {
    if (type.isError) return new Error();
    if (!type.class) return {};
    const loaded = loadedClass(type.class);
    const made = construct(type, loaded);
    if (!(loaded.locks ??= !Object.isExtensible(made)) || Object.isExtensible(made)) return made;
    const copy = unlockedCopy(made, type);
    if (copy !== made) (this.#unlocked ??= []).push([copy, made]);
    return copy;
  }

  /** Locks each object as its constructor would have. */
  lock(): void {
    for (const [copy, original] of this.#unlocked ?? []) {
      if (Object.isFrozen(original)) Object.freeze(copy);
      else if (Object.isSealed(original)) Object.seal(copy);
      else Object.preventExtensions(copy);
    }
  }
}

function loadedClass(handle: ClassHandle): BoundClass {
  if (handle.foreign && !findBound(handle)) {
    const advice = 'Give it a codec in tsconfig "types", or import it from a package that cyclesafe built.';
    throw new Failure("setup", `${handle.name} is a class of another package, so it cannot be made. ${advice}`);
  }
  return bound(handle);
}

function construct(type: ObjectType, loaded: BoundClass): object {
  const { constructor } = loaded;
  if (constructor.length > 0 && needArguments.has(constructor))
    return Object.create(constructor.prototype as object) as object;
  try {
    return new constructor();
  } catch (cause) {
    if (constructor.length === 0 || type.excluded || hasPrivates(constructor))
      throw new Failure("read", `new ${type.name}() threw${reasonOf(cause)} ${GIVE_A_CODEC}`, { cause });
    needArguments.add(constructor);
    return construct(type, loaded);
  }
}

/** Private members and arrow functions belong to the object that the constructor made, so a copy would lack them. */
function unlockedCopy(original: object, type: ObjectType): object {
  const properties: Record<PropertyKey, PropertyDescriptor> = Object.getOwnPropertyDescriptors(original);
  const all = Reflect.ownKeys(properties).map((key) => properties[key] as PropertyDescriptor);
  const isTied = all.some((one) => !("value" in one) || typeof one.value === "function");
  if (!isTied && !hasPrivates(original.constructor)) {
    for (const property of all) property.writable = property.configurable = true;
    return Object.create(Object.getPrototypeOf(original) as object, properties) as object;
  }
  const isAssignable = ({ name, only, accessor, privateTo }: Field): unknown =>
    only === "output" || (accessor ?? privateTo ?? properties[name]?.writable);
  if (type.fields.every(isAssignable)) return original;
  const reason = `${type.name} freezes itself, and has private members or functions that only its constructor can give.`;
  throw new Failure("read", `${reason} ${GIVE_A_CODEC}`);
}

/** Only a constructor can give an object its `#private` members, and only the source shows that it has some. */
function hasPrivates(constructor: unknown): boolean {
  if (typeof constructor !== "function") return false;
  return remember(withPrivates, constructor, () => {
    const source = Function.prototype.toString.call(constructor);
    return /[\s.;{}]#[\p{ID_Start}$_]|\.set\(this\b/u.test(source) || hasPrivates(Object.getPrototypeOf(constructor));
  });
}

/** The failure for what the user's code threw. */
export function thrownBy(what: string, cause: unknown): Failure {
  return cause instanceof Failure ? cause : new Failure("read", `${what} threw${reasonOf(cause)}`, { cause });
}

function reasonOf(cause: unknown): string {
  return cause instanceof Error ? `: ${cause.message.replace(/\.?$/, ".")}` : ".";
}

/** Removes the default values from a stub. The document gave only its key, and defaults would look like real data. */
export function clearFields(stub: object, { fields }: ObjectType): void {
  for (const { name, isKey } of fields) if (!isKey) Reflect.deleteProperty(stub, name);
}

export function setField(owner: object, type: ObjectType, field: Field, value: unknown): void {
  const { name, privateTo, loadedIn } = field;
  if (privateTo) bound(privateTo).privates?.[name]?.set?.(owner, value);
  else if (loadedIn) {
    // If the ORM has a getter for the relation, it finds the value in `loadedIn` and does not query.
    define(owner, loadedIn, value, false);
    if (Object.hasOwn(owner, name) || !(name in owner)) define(owner, name, Promise.resolve(value), true);
  } else if (type.isError) {
    if (name !== "name" || value !== "Error") define(owner, name, value, !ERROR_MEMBERS.includes(name));
  } else if (name === "__proto__") define(owner, name, value, true);
  else (owner as Members)[name] = value;
}

/** Whatever the key, it becomes an own property: no setter runs, and no prototype changes. */
export function setEntry(owner: object, key: string, value: unknown): void {
  if (key in owner) define(owner, key, value, true);
  else (owner as Members)[key] = value;
}

function define(owner: object, key: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(owner, key, { value, enumerable, writable: true, configurable: true });
}

/** A typed array would silently wrap or round a number that it cannot hold. */
export function typedArray({ platformClass = "" }: ListType, items: readonly unknown[]): unknown {
  const classes = globalThis as unknown as Record<string, new (items: readonly unknown[]) => ArrayLike<unknown>>;
  const array = new (classes[platformClass] as (typeof classes)[string])(items);
  const at = platformClass.startsWith("Float") ? -1 : items.findIndex((item, index) => item !== array[index]);
  if (at < 0) return array;
  const failure = new Failure("invalid", `${platformClass} cannot hold ${String(items[at])}.`);
  failure.segments.push(at);
  throw failure;
}

const URL_CODEC: Pick<Codec, "decode"> = {
  decode(wire) {
    try {
      return new URL(wire as string);
    } catch {
      throw new Failure("invalid", "Expected an absolute URL but found other text.");
    }
  },
};

export function decoderOf({ codec, name, platformClass }: ConvertedType): Pick<Codec, "decode"> {
  if (codec) return bound(codec)();
  if (platformClass === "URL") return URL_CODEC;
  throw new Failure("setup", `${name} is written by its own toJSON, which nothing can undo. Give it a codec.`);
}
