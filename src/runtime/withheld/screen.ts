import { ANY } from "../builtin-types.js";
import type { Field, ObjectType, Type } from "../descriptors.js";
import type { OrmAdapter, Rule } from "../libraries/library.js";
import { prototypeOf } from "../libraries/prototypes.js";
import { untilNextBinding } from "../registry.js";
import { readMember } from "../write/members.js";
import { isObject } from "../write/values.js";
import { type Context, recordsOf, storedIn, unwrapped } from "./context.js";
import { realOf } from "./twin-results.js";
import { hasCodec, hasOwnForm } from "./rules.js";
import { ownToJSON } from "./to-json.js";
import { Withholding } from "./withholding.js";

/** Where `Screen.read` leaves what it has found out about a member. */
export interface Member {
  declared: Type;
  context?: Context | undefined;
}

interface Unscreened extends ObjectType {
  /** The prototype of the last object of this type that needed no screen. */
  unscreened?: unknown;
}

/** Undefined if the declared type alone decides what the object sends, as it does for most plain objects. */
export function screenOf(
  type: Type,
  value: object,
  orm: OrmAdapter | undefined,
  context: Context | undefined,
): Screen | undefined {
  const declared = type.kind === "object" ? type : undefined;
  if (!context && !declared?.class && !declared?.hasModels && !declared?.sources && !prototypeOf(value))
    return undefined;
  const byClass: Unscreened | undefined = context || orm ? undefined : declared;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (byClass?.unscreened === prototype) return undefined;
  const screen = new Screen(declared, value, orm, context);
  if (!screen.isEmpty) return screen;
  if (byClass && byClass.unscreened === undefined) untilNextBinding(() => (byClass.unscreened = undefined));
  if (byClass) byClass.unscreened = prototype;
  return undefined;
}

/** Reads an object's members as they may be sent, also where the object is the result of a `toJSON`. */
export class Screen extends Withholding {
  /** Set for a stand-in, which must not add or rename a key in what a `toJSON` gave. */
  keepsKeys = false;

  /** The member's value, or undefined if it stays out. `member` is told how to write it. */
  read(key: string, field: Field | undefined, member: Member = { declared: ANY }): unknown {
    const { origin, match } = this.context;
    member.context = undefined;
    if (field?.given !== undefined) return field.given;
    const name = origin || (!field && this.orm) ? this.nameOf(key) : key;
    const rules = this.rulesFor(name, field);
    const isWithheld = this.withholds(name, field, rules);
    if (isWithheld && match !== "outer") return undefined;

    let value = origin ? this.readCopy(key, field, rules) : readMember(this.value, name, field, this.orm);
    const stored = origin ? storedIn(origin, name) : value;
    if (isWithheld && typeof value === "string" && value === stored) return undefined;
    const isRestored = origin !== undefined && value === undefined && this.restores(field);
    if (isRestored) value = readMember(origin, name, field, this.subjectOrm);
    if (value === undefined && (origin !== undefined || !rules.some(({ computes }) => computes))) return undefined;

    // An ORM's own `toJSON` ignores our codecs and other libraries' masks, so start again from the stored value.
    const isRedone =
      this.context.mirror && stored !== undefined && (hasCodec(member.declared) || rules.some(masksCopies));
    if (isRedone) value = stored;
    const isStored =
      isRestored || value === stored || (value instanceof Date && stored instanceof Date && +value === +stored);
    member.context = isObject(value) ? this.contextOf(name, member.declared, rules, key) : undefined;
    if (origin && !isStored) return this.copied(value, stored, member);
    return this.masked(name, field, rules, origin ? realOf(value) : value, member);
  }

  /**
   * Reads a field from what a `toJSON` gave: by its name, by a library's alias, or by its key after `toPlain(this)`.
   */
  private readCopy(name: string, field: Field | undefined, rules: readonly Rule[]): unknown {
    const { value, orm } = this;
    const found = field?.privateTo ? undefined : readMember(value, name, field, orm);
    if (found !== undefined || !field) return found;
    // A stand-in writes the alias as an undeclared key, so finding it here would write it twice.
    const keys = [...(this.keepsKeys ? [] : rules.map(({ alias }) => alias)), field.key];
    const key = keys.find((one) => one !== undefined && Object.hasOwn(value, one) && !this.subjectHas(one));
    return key === undefined ? undefined : readMember(value, key, undefined, orm);
  }

  /** Whether a field that an object's own `toJSON` has left out is written all the same. */
  private restores(field: Field | undefined): boolean {
    if (!field || this.context.match !== "exact") return false;
    return (
      field.included ??
      (field.isKey === true && !this.keepsKeys && ownToJSON(this.subject, this.subjectOrm) !== undefined)
    );
  }

  /** Handles a member that the `toJSON` has replaced, and notes which stored object the new value comes from. */
  private copied(value: unknown, stored: unknown, member: Member): unknown {
    const { origin, match } = this.context;
    const { declared } = member;
    // The `toJSON` has converted this member in its own way, so the declared conversion must not run again.
    if (declared.kind === "converted")
      member.declared = declared.codec
        ? declared.result
        : ownToJSON(Object(value) as object, undefined)
          ? declared
          : ANY;
    if (!isObject(value)) return value;

    const source = unwrapped(stored);
    if (isObject(source))
      member.context = { ...member.context, origin: source, match: match === "alike" ? match : "exact" };
    else if (stored === undefined && !prototypeOf(value) && !(origin instanceof Map) && !this.context.mirror)
      member.context = {
        ...member.context,
        origin,
        types: [...this.types, ...(member.context?.types ?? [])],
        match: "outer",
      };
    return value;
  }

  private masked(
    name: string,
    field: Field | undefined,
    rules: readonly Rule[],
    value: unknown,
    member: Member,
  ): unknown {
    const codec = this.context.origin && !this.context.mirror ? undefined : this.codecOf(name, member.declared);
    if (codec) member.declared = codec;
    const mask = codec ? undefined : this.maskOf(field, rules);
    if (!mask) return field?.masked && !codec && !hasOwnForm(field) && !this.context.origin ? undefined : value;
    const result = mask(value, this.subject);
    if (result === value || this.isView(field) || !isObject(result)) return result;
    // A mask can give any shape, so that is written as `any`. What the declared type hides stays hidden in it.
    const types = [...(member.context?.types ?? []), ...recordsOf(member.declared)];
    member.context = { ...member.context, types, origin: isObject(value) ? value : undefined, match: "alike" };
    member.declared = ANY;
    return result;
  }
}

function masksCopies({ mask, sparesCopies }: Rule): boolean {
  return mask !== undefined && !sparesCopies;
}
