import type { ConvertedType, ListType, MapType, ObjectType, TupleType, Type } from "../descriptors.js";
import type { Settings } from "../../shared/options.js";
import { membersOf, pairOf, patternOf } from "../read/expect/expected.js";
import { CIRCULAR } from "../write/open-frame.js";
import { Definitions } from "./definitions.js";
import { always, anyOf, literal, matching, NULL, objectOf, SCALARS, type Schema } from "./forms.js";
import { objectForms } from "./objects.js";
import { type Form, OMITTED, type Place, ROOT, schemasIn, UNDEFINED } from "./place.js";
import { mergeable, shareCompoundField, TypeFacts } from "./type-facts.js";

type Container = ListType | TupleType | MapType | ConvertedType;

/** Says in JSON Schema what the writer does with a type under one set of options. */
export class Describer {
  readonly settings: Settings;
  readonly preserves: boolean;
  readonly facts: TypeFacts;
  readonly definitions: Definitions = new Definitions();
  /** The object schemas that have `additionalProperties: false`, each with its type. */
  readonly closed: [ObjectType, Schema][] = [];
  readonly #root: Type;
  readonly #merged = new Set<Type>();
  readonly #within = new Set<Type>();

  constructor(root: Type, settings: Settings) {
    this.settings = settings;
    this.preserves = settings.cycles === "preserve";
    this.facts = new TypeFacts(root);
    this.#root = root;
  }

  schema(): Schema {
    return this.definitions.around(this.#element(this.#root, ROOT, true), () => {
      for (const [type, schema] of this.closed) if (this.#merged.has(type)) delete schema.additionalProperties;
    });
  }

  /** All that can be written where the type is declared. */
  forms(type: Type, place: Place): Form[] {
    const members = membersOf(type);
    const merged = mergeable(members);
    for (const member of merged) this.#merged.add(member);
    const forms = members.flatMap<Form>((member) => {
      if (member.kind === "literal") return literal(member.value);
      if (member.kind === "object") return objectForms(this, member, place);
      if (member.kind === "any") return [{}, UNDEFINED];
      if (member.kind === "undefined") return UNDEFINED;
      const pattern = patternOf(member);
      if (pattern) return matching(pattern);
      return SCALARS[member.kind] ?? this.#containerForms(member as Container, place);
    });
    if (shareCompoundField(merged)) forms.push({ type: "object" });
    return this.#root.looseNulls && place.level !== "root" ? [...forms, NULL] : forms;
  }

  /** What stands in place of an object that has been met before. */
  repeats(place: Place, canBeOpen: boolean, keys: () => Form[], hasId = this.preserves): Form[] {
    if (place.level === "root") return [];
    if (hasId) return [this.definitions.refer("$ref", "Reference", "", () => objectOf([always("$ref")], false))];
    const { cycles } = this.settings;
    if (!canBeOpen) return [];
    return cycles === "key" ? keys() : cycles === "null" ? [NULL] : cycles === "omit" ? [OMITTED] : [];
  }

  /** The schema of a dictionary's values. */
  entry(type: Type, place: Place): Schema {
    return anyOf(schemasIn(this.forms(type, place)));
  }

  #element(type: Type, place: Place, keepsPosition: boolean): Schema {
    const forms = this.forms(type, place);
    const canBeNull = forms.includes(UNDEFINED) || (keepsPosition && forms.includes(OMITTED));
    return anyOf([...schemasIn(forms), ...(canBeNull ? [NULL] : [])]);
  }

  #containerForms(type: Container, place: Place): Form[] {
    if (this.#within.has(type)) {
      const inner: Place = { ...place, level: "inner", loops: true };
      const describe = (): Schema => anyOf(schemasIn(this.#containerForms(type, inner)));
      const variant = [place.as !== "object" && place.as, place.hops > 0 && `depth${place.hops}`].filter(Boolean);
      const isOmitted = this.settings.cycles === "omit";
      return [
        this.definitions.refer(type, type.name, variant.join("."), describe),
        ...(isOmitted ? ([OMITTED] as const) : []),
      ];
    }
    this.#within.add(type);
    const forms = type.kind === "converted" ? this.#convertedForms(type, place) : this.#collectionForms(type, place);
    this.#within.delete(type);
    return forms;
  }

  #convertedForms({ source, result }: ConvertedType, place: Place): Form[] {
    const isKeyed = source.kind === "object" && source.fields.some(({ isKey }) => isKey);
    // A codec is never given null or undefined.
    const nothings = membersOf(source).filter(({ kind }) => kind === "null" || kind === "undefined");
    return [isKeyed && place.as !== "object" ? source : result, ...nothings].flatMap((one) => this.forms(one, place));
  }

  #collectionForms(type: ListType | TupleType | MapType, place: Place): Form[] {
    const inner: Place = { ...place, level: place.level === "inner" || type.kind === "map" ? "inner" : "outermost" };
    const cut = (): Form[] => [literal(CIRCULAR)];
    // A loop is normally cut at an object. It is cut at a list only if the list holds itself with no object between.
    const canBeOpen = type.tracked === true;
    const list = (schema: Schema): Form[] => {
      const isWrapped = this.preserves && this.settings.arrays === "wrapped" && place.as === "object";
      const written = isWrapped ? objectOf([always("$id"), always("$values", schema)], false) : schema;
      return [written, ...this.repeats(place, canBeOpen, cut, isWrapped)];
    };
    if (type.kind === "list") return list({ type: "array", items: this.#element(type.item, inner, false) });
    if (type.kind === "tuple") return list(this.#tuple(type, inner));

    // A Map with both 1 and "1" as keys is written as pairs, since as property names they would clash.
    const kinds = membersOf(type.key).map((key) => (key.kind === "literal" ? typeof key.value : key.kind));
    const canBePairs = type.form !== "object" || new Set(kinds).size > 1;
    const pairs = canBePairs ? list({ type: "array", items: this.#element(pairOf(type), inner, false) }) : [];
    if (type.form === "pairs") return pairs;
    const dictionary = objectOf(this.preserves ? [always("$id")] : [], this.entry(type.value, inner));
    const pattern = patternOf(type.key);
    if (pattern) dictionary.propertyNames = anyOf([matching(pattern), ...(this.preserves ? [literal("$id")] : [])]);
    return [dictionary, ...this.repeats(place, canBeOpen, cut), ...pairs];
  }

  #tuple({ items, minLength, restAt }: TupleType, place: Place): Schema {
    const schemas = items.map((item) => this.#element(item, place, true));
    const prefixItems = schemas.slice(0, restAt);
    return {
      type: "array",
      ...(prefixItems.length > 0 && { prefixItems }),
      minItems: minLength,
      // JSON Schema has no way to say what follows a rest element.
      ...(restAt === undefined
        ? { maxItems: items.length }
        : { items: anyOf(schemas.slice(restAt).flatMap(alternatives)) }),
    };
  }
}

function alternatives(schema: Schema): Schema[] {
  return (schema.anyOf as Schema[] | undefined) ?? [schema];
}
