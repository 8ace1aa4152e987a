import type { Settings } from "../../shared/options.js";
import { ANY } from "../builtin-types.js";
import type { Field, ObjectType, Type } from "../descriptors.js";
import { discriminatorOf, takenKeyOf } from "../discriminators.js";
import { expect } from "../read/expect/expected.js";
import { hasTypeName, identityOf } from "../read/expect/subtypes.js";
import { RESERVED_KEY } from "../reserved-keys.js";
import { declaredRules, hasOwnForm } from "../withheld/rules.js";
import { CIRCULAR } from "../write/open-frame.js";
import type { Definitions } from "./definitions.js";
import { dictionaryOf } from "./dictionaries.js";
import { always, anyOf, literal, NULL, objectOf, type Property, type Schema } from "./forms.js";
import { type Form, OMITTED, type Place, schemasIn, UNDEFINED } from "./place.js";
import { type TypeFacts, variantsOf, writtenFields } from "./type-facts.js";

/** What an object's schema needs from the describer of the whole type. */
interface Describer {
  readonly settings: Settings;
  readonly preserves: boolean;
  readonly facts: TypeFacts;
  readonly definitions: Definitions;
  readonly closed: [ObjectType, Schema][];
  forms(type: Type, place: Place): Form[];
  repeats(place: Place, canBeOpen: boolean, keys: () => Form[]): Form[];
  entry(type: Type, place: Place): Schema;
}

/** With `relations: n` up to this, each depth gets its own definitions. Above it, relations are just optional. */
const MAX_HOPS = 8;

export function objectForms(describer: Describer, declared: ObjectType, place: Place): Form[] {
  return variantsOf(declared).flatMap((type): Form[] => {
    if (type.kind !== "object") return describer.forms(type, place);
    if (place.as !== "object" && type.fields.length > 0) return keyForms(describer, type, place.as, UNDEFINED);

    const isInner = place.level === "inner";
    const canBeOpen = type.tracked === true && isInner && (place.loops || describer.facts.canBeOpenAsOther(type));
    const unloaded = isInner && type.unloadedAs;
    return [
      fullForm(describer, type, place),
      ...describer.repeats(place, canBeOpen, () => cutForms(describer, type)),
      ...(unloaded ? schemasIn(keyForms(describer, type, unloaded, UNDEFINED)) : []),
    ];
  });
}

function keyOf({ fields }: ObjectType): Field[] {
  return fields.filter(({ isKey }) => isKey);
}

function cutForms(describer: Describer, type: ObjectType): Form[] {
  const canLackKey = keyOf(type).some(
    (key) => key.optional ?? (expect(key.type).takesNull || expect(key.type).takesUndefined),
  );
  return [...keyForms(describer, type, "key", literal(CIRCULAR)), ...(canLackKey ? [literal(CIRCULAR)] : [])];
}

function keyForms(
  describer: Describer,
  type: ObjectType,
  as: "key" | "bare",
  keyless: Form,
  seen: readonly Type[] = [],
): Form[] {
  const keys = keyOf(type);
  const [only] = keys;
  if (!only || seen.includes(type)) return [keyless];
  const valuesOf = ({ type: own }: Field, inner: Place["as"]): Schema[] =>
    schemasIn(describer.forms(own, { as: inner, hops: 0, loops: false, level: "inner" })).filter((one) => one !== NULL);
  if (as === "bare" && keys.length === 1) {
    const { compounds } = expect(only.type);
    const entity = compounds.length === 1 && compounds[0]?.kind === "object" ? compounds[0] : undefined;
    return entity ? keyForms(describer, entity, as, keyless, [...seen, type]) : valuesOf(only, as);
  }
  const property = (key: Field): Property =>
    always(
      escaped(describer, type, key.key),
      anyOf(valuesOf(key, key.ref === "bare" ? "bare" : (key.ref ?? key.relation === "keyed") ? "key" : "object")),
    );
  const describe = (): Schema => objectOf(keys.filter(({ only }) => only !== "input").map(property), false);
  return [describer.definitions.refer(identityOf(type), type.name, "key", describe, type.anonymous)];
}

function fullForm(describer: Describer, type: ObjectType, { as, hops: given, loops }: Place): Schema {
  const hops = describer.facts.leadsToRelation(type) ? given : 0;
  const variant = [as !== "object" && as, hops > 0 && `depth${hops}`].filter(Boolean).join(".");
  const isDictionary = type.fields.length === 0 && type.index !== undefined;
  const describe = (): Schema => {
    const discriminator = discriminatorOf(type);
    const fields = writtenFields(type).filter(({ key }) => key !== takenKeyOf(type));
    const properties = [
      ...(describer.preserves ? [always("$id")] : []),
      ...(discriminator === undefined ? [] : [always(type.discriminatorKey ?? "$type", literal(discriminator))]),
      ...fields.flatMap((field) => propertyOf(describer, type, field, hops) ?? []),
    ];
    if (type.index) {
      const entry = (value: Type): Schema =>
        describer.entry(value, { as, hops, loops: type.indexLoops ?? loops, level: "inner" });
      const signatures = type.signatures ?? [{ keys: type.indexKeys, type: type.index }];
      return dictionaryOf(properties, signatures, entry, describer.settings.unknownKeys === "keep");
    }
    // An error can be of any of the project's error classes, and is then written with that class's fields too.
    const isOpen = describer.settings.unknownKeys === "keep" || (type.isError ?? type.extendsError);
    const schema = objectOf(properties, isOpen ? undefined : false);
    describer.closed.push([type, schema]);
    return schema;
  };
  return describer.definitions.refer(type, type.name, variant, describe, type.anonymous ?? isDictionary);
}

function propertyOf(describer: Describer, owner: ObjectType, field: Field, hops: number): Property | undefined {
  const { relations, nulls, cycles } = describer.settings;
  const limit = field.relation ? relations : "all";
  const isCounted = typeof limit === "number" && limit <= MAX_HOPS;
  if (limit === "none" || (limit === "keys" && field.relation === "keyless") || (isCounted && hops >= limit)) return;

  const rules = declaredRules(owner, field.name, field);
  if (rules.some(({ hidden, sparesCopies }) => hidden && !sparesCopies)) return;
  const isMasked = (field.masked ?? rules.some(({ mask }) => mask)) && !hasOwnForm(field);
  const forms = describer.forms(isMasked ? ANY : field.type, {
    as: field.ref === "bare" ? "bare" : (field.ref ?? limit === "keys") ? "key" : "object",
    hops: isCounted ? hops + 1 : hops,
    loops: field.loops ?? false,
    level: "inner",
  });
  const dropsNull = nulls === "omit" && forms.includes(NULL);
  const schemas = schemasIn(forms).filter((schema) => !(dropsNull && schema === NULL));
  const canBeAbsent = [
    field.optional,
    field.isBrand,
    field.unloadable,
    rules.some(({ hidden }) => hidden),
    dropsNull,
    forms.includes(UNDEFINED) || forms.includes(OMITTED),
    typeof limit === "number" && !isCounted,
    // A repeat is written without its looping fields.
    cycles === "key" && field.loops && owner.tracked,
    owner.leavesGaps && !field.isKey,
  ].some(Boolean);
  if (schemas.length === 0) return undefined;
  return { key: escaped(describer, owner, field.key), schema: anyOf(schemas), isRequired: !canBeAbsent };
}

function escaped({ preserves }: Describer, owner: ObjectType, key: string): string {
  return RESERVED_KEY.test(key) && (preserves || (key.endsWith("type") && hasTypeName(owner))) ? `$${key}` : key;
}
