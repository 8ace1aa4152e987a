import { ANY, STRING } from "../../runtime/builtin-types.js";
import type { Type } from "../../runtime/descriptors.js";
import { readAs } from "../../runtime/read/bind.js";
import type { Branch } from "../../runtime/read/document/tree.js";
import { memberOf } from "../contract/contract.js";
import { primitiveName } from "../contract/type-names.js";
import { type KeptField, type Unknown, unknownType } from "../kept-elements.js";
import { type Element, hasText } from "./element.js";
import { memberNamed } from "./members.js";
import { Members } from "./objects.js";
import type { TypedShaper } from "./shaper.js";

/** For `unknownKeys: "keep"`: copies the elements that no type declares, without keeping the document in memory. */
export class Keeper {
  private readonly shaper: TypedShaper;
  private readonly asked: (readonly [Members, readonly number[], KeptField[]])[] = [];
  private readonly copies = new Map<Element, Unknown>();

  constructor(shaper: TypedShaper) {
    this.shaper = shaper;
  }

  /** The list stays empty until `finish`, since an element can refer to an object that is not read yet. */
  keep(owner: Branch, unknown: readonly number[]): KeptField[] {
    const fields: KeptField[] = [];
    if (owner instanceof Members) this.asked.push([owner, unknown, fields]);
    return fields;
  }

  finish(): void {
    for (const [{ element, contract, keys, childKeys }, unknown, fields] of this.asked) {
      const unknownKeys = new Set(unknown.map((index) => keys?.names[index]));
      let after: string | undefined;
      for (const [index, child] of element.children.entries()) {
        if (unknownKeys.has(childKeys[index])) fields.push(this.fieldFor(child, after));
        else after = memberNamed(contract, child.name.name)?.[0].name ?? after;
      }
    }
    // `fieldFor` adds to the copies while this runs.
    for (const [element, { children, isMixed }] of this.copies) {
      const addText = (text: string): void => {
        if (isMixed && text)
          children.push({ name: "#text", key: "", type: STRING, given: text, member: undefined, after: undefined });
      };
      addText(element.text);
      for (const child of element.children) {
        children.push(this.fieldFor(child, undefined));
        addText(child.tail);
      }
    }
  }

  private fieldFor(element: Element, after: string | undefined): KeptField {
    const { name, namespace } = element.name;
    const target = this.shaper.resolve(element);
    const { value, type } = target.marks.isNil ? { value: null, type: ANY } : (readAs(target) ?? this.copyOf(target));
    const loops = target.children.length > 0;
    return { name, key: name, type, given: value, loops, member: memberOf(name, namespace, ANY), after };
  }

  private copyOf(element: Element): { value: Unknown; type: Type } {
    const { others = [], isSized = false } = element.marks;
    // This may be the target of a `z:Ref` from a member that .NET declares as `object`, so the copy needs an `i:type`.
    const primitive = this.shaper.primitives.get(element);
    const type = element.marks.type ?? (primitive === undefined ? undefined : primitiveName(primitive));
    const isMixed = element.children.length === 0 || hasText(element);
    const value = this.copies.get(element) ?? { type, attributes: others, isList: isSized, isMixed, children: [] };
    this.copies.set(element, value);
    return { value, type: unknownType(element.id) };
  }
}
