import { remember } from "../../../shared/memo.js";
import type { ObjectType, Type } from "../../descriptors.js";
import { membersOf, patternOf } from "./expected.js";
import { isKindOf } from "./subtypes.js";

const known = /* @__PURE__ */ new WeakMap<Type, Map<Type, boolean>>();

/**
 * Whether a value that was read as `type` can also stand where `declared` is. Unlike the compiler, this requires `type`
 * to have even the optional fields of `declared`. That tells a view from a type that only looks alike.
 */
export function isAssignable(type: Type, declared: Type): boolean {
  const answers = remember(known, type, () => new Map<Type, boolean>());
  return remember(answers, declared, () => new Comparison().holds(type, declared));
}

class Comparison {
  /** A pair that is being compared is taken to hold, since types loop. */
  readonly #answers = new Map<Type, Map<Type, boolean>>();

  holds(type: Type, declared: Type): boolean {
    if (type === declared) return true;
    const answers = remember(this.#answers, type, () => new Map<Type, boolean>());
    if (!answers.has(declared)) {
      answers.set(declared, true);
      const wanted = valuesOf(declared);
      answers.set(
        declared,
        valuesOf(type).every((one) => wanted.some((other) => this.#holdsOne(one, other))),
      );
    }
    return answers.get(declared) ?? false;
  }

  #holdsOne(type: Type, declared: Type): boolean {
    if (declared.kind === "any" || isKindOf(type, declared)) return true;
    const pattern = patternOf(declared);
    if (type.kind === "literal") {
      if (declared.kind === "literal") return declared.value === type.value;
      return declared.kind === typeof type.value && pattern?.test(String(type.value)) !== false;
    }
    if (pattern && pattern.source !== patternOf(type)?.source) return false;
    if (type.platformClass !== declared.platformClass && declared.platformClass) return false;
    if (declared.kind === "list") {
      const items = type.kind === "list" ? [type.item] : type.kind === "tuple" ? type.items : undefined;
      const isSet = type.kind === "list" && type.container === "set";
      return isSet === (declared.container === "set") && !!items?.every((item) => this.holds(item, declared.item));
    }
    if (type.kind === "tuple" && declared.kind === "tuple") {
      const isAlike = type.items.length === declared.items.length && type.restAt === declared.restAt;
      return (
        isAlike &&
        type.minLength >= declared.minLength &&
        type.items.every((item, at) => this.holds(item, declared.items[at] as Type))
      );
    }
    if (type.kind === "map" && declared.kind === "map") {
      return this.holds(type.key, declared.key) && this.holds(type.value, declared.value);
    }
    if (type.kind === "object" && declared.kind === "object") return this.#holdsObject(type, declared);
    return type.kind === declared.kind;
  }

  #holdsObject(type: ObjectType, declared: ObjectType): boolean {
    const { class: handle, index } = declared;
    if (handle && type.class?.id !== handle.id) return false;
    if (declared.isError && !type.isError && !type.class) return false;
    const hasAll = declared.fields.every((wanted) => {
      const field = type.fields.find(({ name }) => name === wanted.name);
      return field && (wanted.optional || !field.optional) && this.holds(field.type, wanted.type);
    });
    if (!hasAll || !index) return hasAll;
    const others = type.fields.filter(({ name }) => !declared.fields.some((wanted) => wanted.name === name));
    return [...others.map((field) => field.type), type.index ?? index].every((one) => this.holds(one, index));
  }
}

/** What the values of a type are once they have been decoded. */
function valuesOf(type: Type): readonly Type[] {
  return membersOf(type).flatMap((member) => (member.kind === "converted" ? membersOf(member.source) : member));
}
