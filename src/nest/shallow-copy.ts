import type { MemberType, TransformOptions } from "../runtime/libraries/class-transformer.js";
import { prototypeOf } from "../runtime/libraries/prototypes.js";
import { type Context, type Mirror, storedIn } from "../runtime/withheld/context.js";
import { isObject } from "../runtime/write/values.js";
import { coerce } from "./coerce.js";
import type { Discriminators } from "./discriminators.js";
import { type ClassOutline, mirrorOf, type OutlinedMember } from "./outline.js";
import { lastingTarget, type Target } from "./target.js";

/** What all the objects of one response share. */
export interface Serializing {
  readonly options: TransformOptions;
  readonly discriminators: Discriminators;
  /** Whether the walk has come to this object before. */
  readonly hasMet: (value: unknown) => boolean;
}

/** One level of what `instanceToPlain` makes of an object. The walk does the same for each object in the result. */
export class ShallowCopy {
  readonly result: Record<string, unknown> = {};

  private readonly outline: ClassOutline;
  private readonly value: object;
  /** What the value is a copy of. */
  private readonly original: object | undefined;
  private readonly target: Target | undefined;
  private readonly serializing: Serializing;
  /** Of the members that are objects, by key. */
  private targets: Map<string, Target> | undefined = undefined;
  private readonly leftOut: OutlinedMember[] = [];

  /** `entries` are the members that are not properties: a Map's, and a discriminator. */
  constructor(
    outline: ClassOutline,
    value: object,
    context: Context | undefined,
    serializing: Serializing,
    entries?: ReadonlyMap<string, unknown>,
  ) {
    this.outline = outline;
    this.value = value;
    this.original = context?.origin;
    this.target = context?.target as Target | undefined;
    this.serializing = serializing;
    for (const member of outline.members) if (!this.copy(member, entries)) this.leftOut.push(member);
  }

  /** Tells the walk how the result came about. */
  get mirror(): Mirror {
    const { outline, leftOut, targets = new Map<string, Target>() } = this;
    const mirror =
      leftOut.length > 0 ? mirrorOf(outline.members.filter((one) => !leftOut.includes(one))) : outline.mirror;
    return { ...mirror, targets };
  }

  lastingTargetOf(key: string): Target | undefined {
    const target = this.targets?.get(key);
    return target?.isLasting ? target : undefined;
  }

  /** Gives false if the member is left out. */
  private copy(outlined: OutlinedMember, entries: ReadonlyMap<string, unknown> | undefined): boolean {
    const { value, target } = this;
    const { name, key } = outlined;
    const { options, discriminators } = this.serializing;
    const isEntry = entries?.has(name) === true;
    const property = isEntry && !(value instanceof Map) ? entries.get(name) : (value as Record<string, unknown>)[name];
    const stored = isEntry ? entries.get(name) : this.called(property);
    if (this.isCircular(stored)) return false;

    const declared = this.typeOf(outlined);
    const isMap = stored instanceof Map || declared?.isMap === true;
    const transformed = this.transformed(outlined, property, stored);
    if (declared?.discriminator)
      discriminators.mark(Array.isArray(stored) ? transformed : stored, declared.discriminator);
    const member = declared?.type
      ? coerce(transformed, declared.type, isMap, (one) => this.isCircular(one))
      : transformed;
    if ((member === undefined && !options.exposeUnsetFields) || this.isEmptiedInTwin(key, stored)) return false;
    this.result[key] = member;
    if (!isObject(member) || (member instanceof Date && member.constructor === Date)) return true;

    const isReplaced = transformed !== stored;
    const isTransformed = isReplaced || (target?.isTransformed && !prototypeOf(value));
    const retypedFrom = isReplaced ? undefined : target?.retypedFrom;
    const type = declared?.type;
    (this.targets ??= new Map<string, Target>()).set(
      key,
      member === stored && !declared?.isMap && !isTransformed && !retypedFrom
        ? lastingTarget(type)
        : { type, isMap: (inner) => (inner === member ? isMap : inner instanceof Map), isTransformed, retypedFrom },
    );
    return true;
  }

  /** Whether `enableCircularCheck` leaves a value out. It does so before any `@Transform` sees the value. */
  private isCircular(member: unknown): boolean {
    const { options, hasMet } = this.serializing;
    return options.enableCircularCheck === true && isObject(member) && (member === this.value || hasMet(member));
  }

  /** A twin has `books: []` where the real list would lead into a loop. Sent, that would say there are no books. */
  private isEmptiedInTwin(key: string, stored: unknown): boolean {
    const { original, target } = this;
    if (target?.retypedFrom !== "twins" || !original || !Array.isArray(stored) || stored.length > 0) return false;
    const real = storedIn(original, key);
    return Array.isArray(real) ? real.length > 0 : real instanceof Set && real.size > 0;
  }

  /** class-transformer sends what a method returns. */
  private called(property: unknown): unknown {
    return typeof property === "function" ? Reflect.apply(property, this.value, []) : property;
  }

  /** A `@Transform` is given the property itself, even if that is a method. */
  private transformed({ name, isDecorated, masking }: OutlinedMember, property: unknown, stored: unknown): unknown {
    const { value } = this;
    const { options } = this.serializing;
    if (!isDecorated) return masking ? masking.transform(name, stored, masking.asInstance(value), options) : stored;
    const result = this.outline.decorations?.transform(name, property, value, options);
    return result === property ? stored : result;
  }

  private typeOf({ name, isDecorated }: OutlinedMember): MemberType | undefined {
    const { model, isMap, decorations } = this.outline;
    // The values of a Map are written as the Map's own class, which is `Map` unless `@Type` names one.
    if (isMap || !model) return model && { type: model };
    const declared = isDecorated ? decorations?.typeOf(name, this.value) : undefined;
    const mapped = this.serializing.options.targetMaps?.findLast((one) => one.target === model && one.properties[name]);
    return declared ?? (mapped && { type: mapped.properties[name] });
  }
}
