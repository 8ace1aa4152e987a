import type { BoundClass, Field, ObjectType, Type } from "../descriptors.js";
import { isAssignable } from "../read/expect/assignable.js";
import { expect, membersOf } from "../read/expect/expected.js";
import { registry } from "../registry.js";

export function writtenFields({ fields }: ObjectType): Field[] {
  return fields.filter(({ only }) => only !== "input");
}

/** The types that a value declared as `type` is written as: itself, its listed subtypes, its annotated subclasses. */
export function variantsOf(type: ObjectType): Type[] {
  const id = type.class?.id;
  const loaded = id === undefined ? [] : ([...registry().byId.values()] as Partial<BoundClass>[]);
  const subclasses = loaded.flatMap(({ handle }) =>
    handle?.annotated && handle.bases?.includes(id ?? "") ? (handle.type ?? []) : [],
  );
  const all = [...new Set([type, ...(type.subtypes ?? []), ...subclasses])].map((one) =>
    type.unconverted && one.kind === "converted" ? one.source : one,
  );
  const concrete = all.filter((one) => !(one.kind === "object" && one.abstract));
  return type.subtypes && concrete.length > 0 ? concrete : all;
}

function inside(type: Type): readonly Type[] {
  switch (type.kind) {
    case "list":
      return [type.item];
    case "tuple":
      return type.items;
    case "map":
      return [type.key, type.value];
    case "union":
      return type.members;
    case "converted":
      return [type.result];
    case "object":
      return [
        ...writtenFields(type).map((field) => field.type),
        ...(type.index ? [type.index] : []),
        ...(type.signatures ?? []).map((signature) => signature.type),
        ...variantsOf(type),
      ];
    default:
      return [];
  }
}

/** What holds for the types that one root leads to. */
export class TypeFacts {
  readonly #tracked: readonly Type[];
  readonly #aboveRelations = new Set<Type>();

  constructor(root: Type) {
    const holders = new Map<Type, Type[]>([[root, []]]);
    for (const type of holders.keys()) {
      for (const inner of inside(type)) if (!holders.get(inner)?.push(type)) holders.set(inner, [type]);
      if (type.kind === "object" && writtenFields(type).some(({ relation }) => relation))
        this.#aboveRelations.add(type);
    }
    for (const type of this.#aboveRelations) holders.get(type)?.forEach((holder) => this.#aboveRelations.add(holder));
    this.#tracked = [...holders.keys()].filter((type) => type.kind === "object" && type.tracked);
  }

  leadsToRelation(type: Type): boolean {
    return this.#aboveRelations.has(type);
  }

  /**
   * Whether a value of this type may already be being written as another type. If so, even a field that does not loop
   * can be cut.
   */
  canBeOpenAsOther(type: ObjectType): boolean {
    return this.#tracked.some((other) => other !== type && (isAssignable(other, type) || isAssignable(type, other)));
  }
}

/** The object members of a union that one value can match together. It is then written with the fields of them all. */
export function mergeable(members: readonly Type[]): ObjectType[] {
  const objects = members.filter((member) => member.kind === "object");
  // An instance is never merged with another class.
  if (objects.every((object) => object.class)) return [];
  const tagsOf = ({ fields }: ObjectType, name: string): unknown[] => {
    const field = fields.find((one) => one.name === name);
    return (field ? membersOf(field.type) : [undefined]).map((one) =>
      one?.kind === "literal" ? one.value : undefined,
    );
  };
  const isDiscriminant = ({ name }: Field): boolean => {
    const tags = objects.flatMap((object) => tagsOf(object, name));
    return !tags.includes(undefined) && new Set(tags).size === tags.length;
  };
  return objects.length < 2 || objects[0]?.fields.some(isDiscriminant) ? [] : objects;
}

/** Whether two of the types declare different objects in one field. Merged, the field's value can be any mix of those. */
export function shareCompoundField(types: readonly ObjectType[]): boolean {
  const fields = types.flatMap(writtenFields);
  const isCompound = ({ type }: Field): boolean => expect(type).compounds.length > 0 || type.kind === "any";
  return fields.some((one) =>
    fields.some(
      (other) => (one.name === other.name || one.key === other.key) && one.type !== other.type && isCompound(one),
    ),
  );
}
