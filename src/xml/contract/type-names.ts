import type { Type } from "../../runtime/descriptors.js";
import { base64 } from "../../runtime/write/base64.js";
import { ARRAYS, encodeName, GLOBAL, isBuiltIn, type Name, SERIALIZATION, SYSTEM, XSD } from "../names.js";
import { type Form, formOf, isNullable, isOnlyObjects, withoutNull } from "./forms.js";
import { md5 } from "./md5.js";

const ANY_TYPE: Name = { name: "anyType", namespace: XSD };

const REFERENCE_PRIMITIVES = ["string", "base64Binary", "anyURI"];

export function primitiveName(name: string): Name {
  return { name, namespace: ["char", "guid", "duration"].includes(name) ? SERIALIZATION : XSD };
}

/** The namespace that a tag gives to the type, to the type that it is a view of, or to a base. */
export function taggedNamespace(type: Type | undefined): string | undefined {
  if (type?.namespace !== undefined || !type) return type?.namespace;
  if (type.kind === "converted") return taggedNamespace(type.source) ?? taggedNamespace(type.result);
  return type.kind === "object" ? taggedNamespace(type.viewOf ?? type.base) : undefined;
}

/** The namespace of the root or of what it holds, which the untagged types in the document share. */
export function sharedNamespace(root: Type): string {
  const held = new Set([root]);
  for (const type of held) {
    const namespace = taggedNamespace(type);
    if (namespace !== undefined) return namespace;
    for (const inner of partsOf(formOf(type))) held.add(inner);
  }
  return GLOBAL;
}

function partsOf(form: Form): readonly Type[] {
  if (form.kind === "list") return form.type.kind === "tuple" ? form.type.items : [form.item];
  if (form.kind === "dictionary") return [form.value, form.key];
  if (form.kind === "tuple") return form.type.items;
  if (form.kind === "open") return form.choices;
  return form.kind === "object" ? [form.type, ...(form.type.typeArguments ?? [])] : [];
}

/** `Page` for `Page<Order>`. Undefined for a type with no name, such as `A | B`. */
export function declaredName({ name }: Type): string | undefined {
  return /^([\p{ID_Continue}$]+)(?:<[^|&]*>)?$/u.exec(name)?.[1];
}

/** Fills in a pattern such as `BoxOf{0}{#}`, where `{#}` is a digest that keeps apart arguments of the same name. */
function genericName(pattern: string, parts: readonly Name[]): string {
  const namespaces = ` ${parts.length} ${parts.map(({ namespace }) => namespace).join(" ")}`;
  const digest = parts.every(isBuiltIn) ? "" : base64(md5(namespaces).subarray(0, 6));
  return pattern.replace(/\{(\d+|#)\}/g, (whole, index: string) =>
    index === "#" ? digest.replaceAll("/", "_S").replaceAll("+", "_P") : (parts[Number(index)]?.name ?? whole),
  );
}

function nameWith(stem: string, parts: readonly Name[]): string {
  return parts.length > 0 ? genericName(`${stem}Of${parts.map((_, index) => `{${index}}`).join("")}{#}`, parts) : stem;
}

/** Names types as DataContractSerializer names their .NET counterparts. */
export class TypeNames {
  private readonly shared: string;
  /** The types that are being named. A list that holds itself would get an endless name, so inside it is `anyType`. */
  private readonly naming = new Set<Type>();

  constructor(shared: string) {
    this.shared = shared;
  }

  of(declared: Type): Name {
    if (this.naming.has(declared)) return ANY_TYPE;
    this.naming.add(declared);
    const { name, namespace } = this.anew(withoutNull(declared), formOf(declared));
    this.naming.delete(declared);
    return { name: encodeName(name), namespace };
  }

  /** The element that holds a key and its value. */
  entry(key: Type, value: Type): string {
    return nameWith("KeyValue", [this.of(withoutNull(key)), this.argument(value)]);
  }

  /** As a type argument, a value type that can be null is a `Nullable<T>`. */
  private argument(type: Type): Name {
    const form = formOf(type);
    const isValue = form.kind === "enum" || (form.kind === "primitive" && !REFERENCE_PRIMITIVES.includes(form.xsd));
    const name = this.of(type);
    return isValue && isNullable(type) ? { name: nameWith("Nullable", [name]), namespace: SYSTEM } : name;
  }

  private anew(type: Type, form: Form): Name {
    const tagged = taggedNamespace(type);
    const own = (name: string): Name => ({ name: type.wireName ?? name, namespace: tagged ?? this.shared });
    const unlessTagged = (usual: Name): Name =>
      (type.wireName ?? type.namespace) === undefined ? usual : own(declaredName(type) ?? usual.name);

    switch (form.kind) {
      case "primitive":
        return primitiveName(form.xsd);
      case "enum":
        return own(form.literals[0]?.enumMember?.enumName ?? "");
      case "list": {
        const item = this.argument(form.item);
        return unlessTagged({ name: `ArrayOf${item.name}`, namespace: isBuiltIn(item) ? ARRAYS : item.namespace });
      }
      case "dictionary":
        return unlessTagged({ name: `ArrayOf${this.entry(form.key, form.value)}`, namespace: ARRAYS });
      case "tuple": {
        const items = form.type.items.map((item) => this.argument(item));
        return unlessTagged({ name: nameWith("Tuple", items), namespace: SYSTEM });
      }
      case "open": {
        // A named union of objects is an abstract base class to .NET.
        const name = isOnlyObjects(form) && type.kind === "union" ? declaredName(type) : undefined;
        return name ? own(name) : ANY_TYPE;
      }
      case "object": {
        const object = form.type;
        const isClassItself = type.kind === "converted" && type.source.kind === "object" && object.anonymous;
        if (type !== object && !isClassItself && type.wireName === undefined) return this.of(object);
        if (object.viewOf && /^[^<]*</.test(type.name)) return own(this.of(object.viewOf).name);
        const parts = object.typeArguments?.map((argument) => this.argument(argument)) ?? [];
        const stem = /^[\p{ID_Continue}$]+/u.exec(type.name)?.[0];
        const usual = nameWith((object.anonymous && !isClassItself) || !stem ? "Object" : stem, parts);
        return { ...own(usual), ...(type.wireName && { name: genericName(type.wireName, parts) }) };
      }
    }
  }
}
