import { ANY, STRING } from "../../runtime/builtin-types.js";
import type { Field, Type } from "../../runtime/descriptors.js";
import { remember } from "../../shared/memo.js";
import { ARRAYS, isBuiltIn, type Name, SERIALIZATION } from "../names.js";
import { type Contract, type Member, memberOf } from "./contract.js";
import { bareKeysOf, type Form, formOf, withoutNull } from "./forms.js";
import { placeFields } from "./member-order.js";
import { sharedNamespace, taggedNamespace, TypeNames } from "./type-names.js";

const byNamespace = new Map<string, Contracts>();
const byRoot = new WeakMap<Type, Document>();

export interface Document {
  readonly contracts: Contracts;
  readonly root: Member;
}

export function documentOf(type: Type): Document {
  return remember(byRoot, type, () => {
    const shared = sharedNamespace(type);
    const contracts = remember(byNamespace, shared, () => new Contracts(shared));
    const name = contracts.of(type);
    const isTagged = taggedNamespace(withoutNull(type)) !== undefined;
    const root = memberOf(name.name, isBuiltIn(name) ? SERIALIZATION : name.namespace, type, isTagged);
    return { contracts, root };
  });
}

/** The contracts of the documents whose untagged types share one namespace. Each is worked out once. */
export class Contracts {
  private readonly names: TypeNames;
  private readonly known = new WeakMap<Type, Contract>();
  private readonly lists = new WeakMap<Type, Type>();
  private readonly maps = new WeakMap<Type, Type>();

  constructor(shared: string) {
    this.names = new TypeNames(shared);
  }

  of(type: Type): Contract {
    let contract = this.known.get(type);
    if (!contract) this.known.set(type, (contract = this.describe(type)));
    return contract;
  }

  declaredAt(member: Member): Contract {
    return (member.contract ??= this.of(member.declared));
  }

  /** The contract for a list or Map that is found where another type, such as `any`, is declared. */
  collectionOf(item: Type, isMap: boolean): Contract {
    const name = "";
    const make = (): Type =>
      isMap ? { kind: "map", name, key: ANY, value: item } : { kind: "list", name, container: "array", item };
    return this.of(remember(isMap ? this.maps : this.lists, item, make));
  }

  private describe(type: Type): Contract {
    const form = formOf(type);
    const own = this.names.of(type);
    const members = this.membersOf(type, form, own);
    const items = form.kind === "tuple" ? form.type.items : [];
    const positions = items.map((item, index) => memberOf(`m_Item${index + 1}`, own.namespace, item));
    return {
      name: own.name,
      namespace: own.namespace,
      kind: form.kind,
      form,
      fields: [...members.keys()],
      members,
      positions: [...members.values(), ...positions],
      item: this.itemOf(form, own),
    };
  }

  private membersOf(type: Type, form: Form, own: Name): Map<Field, Member> {
    return new Map(
      (form.kind === "object" ? placeFields(form.type) : []).map(({ field, name, base }) => {
        const { namespace } = base ? this.names.of(base) : own;
        const isTagged = taggedNamespace(base ?? withoutNull(type)) !== undefined;
        return [field, memberOf(name, namespace, field.ref === "bare" ? bareKeysOf(field.type) : field.type, isTagged)];
      }),
    );
  }

  private itemOf(form: Form, { namespace }: Name): Member | undefined {
    if (form.kind === "list") return memberOf(this.names.of(form.item).name, namespace, form.item);
    if (form.kind === "dictionary") return this.entryOf(form.key, form.value, namespace);
    return form.kind === "object" && form.type.index ? this.entryOf(STRING, form.type.index, ARRAYS) : undefined;
  }

  private entryOf(key: Type, value: Type, namespace: string): Member {
    const pair: Type = { kind: "tuple", name: "pair", items: [key, value], minLength: 2 };
    const entry = memberOf(this.names.entry(key, value), namespace, pair);
    const positions = [memberOf("Key", namespace, key), memberOf("Value", namespace, value)];
    entry.contract = { ...this.of(pair), name: entry.name, namespace, positions };
    return entry;
  }
}
