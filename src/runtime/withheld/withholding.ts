import type { BoundModel, Field, Handle, ObjectType, Type } from "../descriptors.js";
import { type OrmAdapter, ormOf, type Rule, type Rules } from "../libraries/library.js";
import { prototypeOf } from "../libraries/prototypes.js";
import { classOf } from "../registry.js";
import { type Context, recordsOf, storedIn } from "./context.js";
import { hasCodec, hasOwnForm, modelHandlesOf, modelOf, rulesOf } from "./rules.js";
import { generatedIn } from "./to-json.js";

const NONE: readonly never[] = [];

/** What an instance is written as where nothing is declared. */
export function classTypeOf(value: object): Type | undefined {
  if (!prototypeOf(value)) return undefined;
  return (
    classOf(value, ({ handle }) => handle.type)?.handle.type ??
    generatedIn((value as { toJSON?: unknown }).toJSON)?.type
  );
}

/**
 * May this member be sent, and as what? This is the answer as far as only a value can tell: by its class, by the
 * libraries that know that class, and by the object that it is a copy of. src/analysis/describe/withheld.ts has the rest.
 */
export class Withholding {
  protected readonly type: ObjectType | undefined;
  protected readonly value: object;
  protected readonly orm: OrmAdapter | undefined;
  protected readonly context: Context;
  /** The object that the rules speak of: the value, or the one that it is a copy of. */
  protected readonly subject: object;
  protected readonly subjectOrm: OrmAdapter | undefined;
  /** The types that the object has besides the declared one, such as its class. Their tags apply too. */
  protected readonly types: ObjectType[];
  /** Set if the rules depend on the object's data, so that they say nothing of the next object with the same keys. */
  dependsOnData = false;
  private readonly models: object[] = [];
  private readonly rules: Rules[] = [];

  constructor(type: ObjectType | undefined, value: object, orm: OrmAdapter | undefined, context: Context = {}) {
    const { origin } = context;
    this.type = type;
    this.value = value;
    this.orm = orm;
    this.context = context;
    this.subject = origin ?? value;
    this.subjectOrm = origin ? ormOf(origin) : orm;
    this.types = fitting(context.types ?? [], this.subject);
    for (const model of context.models ?? []) this.addModel(model);
    this.addInstance(value, orm);
    if (origin) this.addInstance(origin, this.subjectOrm);
    if (!prototypeOf(value)) this.addModel(modelOf(type?.class));
    if (!this.subjectOrm) this.addSubmodels();
    if (!origin) this.types = this.types.filter((other) => other !== type);
  }

  get isEmpty(): boolean {
    return (
      this.rules.length + this.types.length === 0 &&
      !this.context.origin &&
      !this.type?.hasModels &&
      !this.type?.sources
    );
  }

  /** Whether generated code can take the field's value as it is. */
  passes(field: Field, seen: Map<object, Set<object>> = new Map()): boolean {
    const rules = this.rulesFor(field.name, field);
    if (this.dependsOnData || this.withholds(field.name, field, rules) || field.masked) return false;
    if (this.maskOf(field, rules) ?? this.codecOf(field.name, field.type)) return false;
    const context = this.contextOf(field.name, field.type, rules);
    if (!context) return true;
    const records = recordsOf(field.type);
    if (records.length === 0) return !context.types && !holdsAny(field.type);
    return records.every((record) => {
      const known = seen.get(record) ?? new Set();
      const { size } = known;
      for (const source of [...(context.types ?? []), ...(context.models ?? [])]) known.add(source);
      seen.set(record, known);
      if (known.size === size) return true;
      const inner = new Withholding(record, {}, undefined, context);
      return (
        inner.isEmpty ||
        (!record.index && record.fields.every((one) => one.only === "input" || inner.passes(one, seen)))
      );
    });
  }

  private addModel(model: object | undefined): void {
    if (!model || this.models.includes(model)) return;
    this.models.push(model);
    this.rules.push(...rulesOf(model));
  }

  /** An entity knows its own model. A plain row tells it only by its data, as with a discriminator key. */
  private addSubmodels(): void {
    for (const { family } of [...this.rules, ...this.otherRules(this.declaredModels)]) {
      if (!family) continue;
      this.dependsOnData = true;
      this.addModel(family.submodelOf(this.subject));
    }
  }

  private get declaredModels(): readonly Handle<BoundModel>[] {
    return this.type?.hasModels ? modelHandlesOf(this.type) : NONE;
  }

  private addInstance(instance: object, orm: OrmAdapter | undefined): void {
    this.addModel(orm?.modelOf?.(instance) ?? prototypeOf(instance)?.constructor);
    const type = classTypeOf(instance);
    if (type) this.types.push(...recordsOf(type));
  }

  /** The member that a library has written under this key. */
  protected nameOf(key: string): string {
    const known = this.context.mirror?.names?.get(key);
    if (known !== undefined) return known;
    for (const rules of this.rules) {
      const name = rules.named?.(key);
      if (name !== undefined) return name;
    }
    return key;
  }

  /** The rules of the object's models, and of those that the field, or with no field the type, comes from. */
  protected rulesFor(name: string, field: Field | undefined): Rule[] {
    const found: Rule[] = [];
    this.collect(found, this.rules, name);
    if (field) {
      this.collect(found, this.otherRules(field.models ?? NONE), name);
      return found;
    }
    // A serializer or an ORM may hide all that it does not know of an entity. That says nothing of a view's extra keys.
    const ofRows: Rule[] = [];
    const ofOrms = this.otherRules(this.declaredModels).filter(({ ofSerializer }) => !ofSerializer);
    this.collect(ofRows, ofOrms, name);
    return [...found, ...ofRows.filter(({ sparesCopies }) => !sparesCopies)];
  }

  /** The rules of those models that are not the object's own. */
  private otherRules(handles: readonly Handle<BoundModel>[]): readonly Rules[] {
    if (handles.length === 0) return NONE;
    return handles.map(modelOf).flatMap((model) => (model && !this.models.includes(model) ? rulesOf(model) : []));
  }

  private collect(found: Rule[], all: readonly Rules[], name: string): void {
    for (const rules of all) {
      const rule = rules.ofSerializer && this.context.mirror?.allowed ? undefined : rules.of(name);
      if (!rule || rules.family?.mayOwn(this.subject) === false) continue;
      if (!rule.sparesCopies || prototypeOf(this.subject)) found.push(rule);
    }
  }

  protected withholds(name: string, field: Field | undefined, rules: readonly Rule[]): boolean {
    const { subject, context } = this;
    const types = this.typesFor(field);
    const isCopy = context.origin !== undefined;
    if (field?.included) return false;
    if (isCopy && types.some(({ fields }) => fields.some((one) => one.included && one.name === name))) return false;
    return (
      types.some((type) => isWithheldBy(type, name, context)) ||
      ((!isCopy || context.mirror !== undefined) && types.some(({ optedOut }) => optedOut?.includes(name))) ||
      // A library hides the object's own members. A key of the same name that a `toJSON` invents is kept.
      rules.some(({ hidden, sparesCopies }) => hidden && (!isCopy || (!sparesCopies && this.subjectHas(name)))) ||
      (this.subjectOrm?.holdsBack?.(subject, name, context.scope) ?? false)
    );
  }

  /** A field that a view declares follows the view's tags. Any other member follows those of the view's source. */
  private typesFor(field: Field | undefined): readonly ObjectType[] {
    return field || !this.type?.sources ? this.types : [...this.types, ...this.type.sources];
  }

  protected subjectHas(name: string): boolean {
    return name in this.subject || storedIn(this.subject, name) !== undefined;
  }

  /** Whether the field is declared by a separate type, such as a DTO interface, and not by the class that masks it. */
  protected isView(field: Field | undefined): boolean {
    return field !== undefined && field.type.kind !== "any" && !field.masked && !field.models && !this.type?.class;
  }

  protected maskOf(field: Field | undefined, rules: readonly Rule[]): Rule["mask"] {
    const rule = rules.find(({ mask }) => mask);
    return !rule || (field && hasOwnForm(field)) || (rule.yieldsToView && this.isView(field)) ? undefined : rule.mask;
  }

  /** The codec that the object's class has for the member, unless the declared type has one too. */
  protected codecOf(name: string, declared: Type): Type | undefined {
    if (hasCodec(declared)) return undefined;
    for (const { fields } of this.types) {
      const own = fieldNamed(fields, name)?.type;
      if (own && hasCodec(own)) return own;
    }
    return undefined;
  }

  protected contextOf(name: string, declared: Type, rules: readonly Rule[], key = name): Context | undefined {
    const { subject, context } = this;
    const target = context.mirror?.targets?.get(key);
    const types: ObjectType[] = [];
    const models: object[] = [];
    for (const { fields, index } of this.typesFor(this.type?.sources && fieldNamed(this.type.fields, name))) {
      const own = fieldNamed(fields, name)?.type ?? index;
      if (own && (own !== declared || context.origin)) for (const record of recordsOf(own)) addOnce(types, record);
    }
    for (const { inner } of rules) addOnce(models, inner?.(subject));
    const scope = this.subjectOrm?.scopeOf?.(subject, name, context.scope);
    if (types.length + models.length === 0 && scope === undefined && !target) return undefined;
    return { types: types.length > 0 ? types : undefined, models, scope, target };
  }
}

function fieldNamed(fields: readonly Field[], name: string): Field | undefined {
  return fields.find((one) => one.name === name);
}

function addOnce<Item>(items: Item[], item: Item | undefined): void {
  if (item && !items.includes(item)) items.push(item);
}

/** Where `Cat | Dog` is declared and the object is a Cat, the tags of Dog do not apply. */
function fitting(types: readonly ObjectType[], subject: object): ObjectType[] {
  const isOwn = (type: ObjectType): unknown => classOf(subject, ({ handle }) => handle.id === type.class?.id);
  return types.length > 1 && types.some(isOwn) ? types.filter((type) => !type.class || isOwn(type)) : [...types];
}

export function isWithheldBy({ withheld, decorated }: ObjectType, name: string, context: Context | undefined): boolean {
  return !!withheld?.includes(name) && !(decorated?.includes(name) && context?.mirror?.allowed?.includes(name));
}

function holdsAny(type: Type): boolean {
  return type.kind === "any" || (type.kind === "list" && type.item.kind === "any");
}
