import type { Type } from "../../runtime/descriptors.js";
import { Failure } from "../../runtime/failure.js";
import { type Keys, noKeys } from "../../runtime/read/document/keys.js";
import { Branch, type Node, Refusal } from "../../runtime/read/document/tree.js";
import type { Contracts } from "../contract/contracts.js";
import { admits, typeByName } from "./choices.js";
import { type Element, hasText, nodeOf, type Shaped, type Shaper } from "./element.js";
import { kindOfPrimitive, leafIn } from "./leaves.js";
import { pairIn } from "./members.js";
import { objectOf } from "./objects.js";
import { untyped } from "./untyped.js";

/** Presents each element to `bind` in the form of the type that it expects. `bind` checks the values. */
export class TypedShaper implements Shaper {
  targets: ReadonlyMap<string, Element> = new Map();
  /** For each leaf with a `z:Id` that a declared member has read: its XSD type. `Keeper` needs it. */
  readonly primitives = new Map<Element, string>();
  readonly contracts: Contracts;
  private readonly keys = noKeys();
  private last: { element: Element; type: Type; declared: Type; shaped: Branch } | undefined = undefined;

  constructor(contracts: Contracts) {
    this.contracts = contracts;
  }

  shape(element: Element, type: Type, declared: Type): Shaped {
    // The binder asks about an object several times in a row.
    const { last } = this;
    if (last?.element === element && last.type === type && last.declared === declared) return last.shaped;
    const shaped = this.anew(element, type, declared);
    if (shaped instanceof Branch) this.last = { element, type, declared, shaped };
    return shaped;
  }

  private anew(element: Element, type: Type, declared: Type): Shaped {
    const { marks, children } = element;
    if (marks.isNil) return null;
    if (children.length > 0 && hasText(element)) return new Refusal("The element has text beside its elements.");
    if (type.kind === "any") return untyped(element, this);

    const { form } = this.contracts.of(declared);
    if (element.id !== undefined && form.kind === "primitive") this.primitives.set(element, form.xsd);
    if (children.length === 0 && (kindOfPrimitive(marks.type) ?? hasText(element))) return leafIn(element, type, form);
    if (form.kind === "open" && !admits(this.contracts, element, type, form.choices)) {
      return new Refusal(`Expected ${declared.name} but found ${marks.type?.name ?? "other elements"}.`);
    }
    switch (type.kind) {
      case "object":
        return objectOf(this, element, type);
      case "map":
        return this.pairs(element);
      case "list":
      case "tuple":
        return this.list(element, type);
      default:
        return children.length > 0 ? this.branch([], []) : leafIn(element, type, form);
    }
  }

  branch(names: readonly string[], values: readonly Node[]): Branch {
    return new Branch(this.keysFor(names), values);
  }

  pairs({ children }: Element): Shaped {
    const pairs: Branch[] = [];
    for (const entry of children) {
      const pair = pairIn(entry);
      if (!pair) return new Refusal(`The entry <${entry.name.name}> has to hold a key and a value.`);
      pairs.push(Object.assign(new Branch(undefined, pair.map(nodeOf)), { at: entry.at }));
    }
    return new Branch(undefined, pairs);
  }

  /** The element that a `z:Ref` stands for, or else the element itself. */
  resolve(element: Element): Element {
    const { ref } = element.marks;
    const target = ref === undefined ? element : this.targets.get(ref);
    if (target && (target === element || target.marks.ref === undefined)) return target;
    throw new Failure("invalid", `No element has the z:Id "${ref?.slice(0, 40) ?? ""}".`);
  }

  keysFor(names: readonly string[]): Keys {
    return names.reduce((keys, name) => keys.and(name), this.keys);
  }

  private list({ children }: Element, type: Type): Shaped {
    const { kind, form } = this.contracts.of(type);
    const [first] = children;
    if (kind === "tuple" && first?.name.name.startsWith("m_Item")) {
      const items = children.toSorted((a, b) => (a.name.name < b.name.name ? -1 : 1));
      const gap = items.findIndex(({ name }, index) => name.name !== `m_Item${index + 1}`);
      return gap < 0 ? new Branch(undefined, items.map(nodeOf)) : new Refusal(`<m_Item${gap + 1}> is missing.`);
    }
    const item = form.kind === "list" ? this.contracts.of(form.item) : undefined;
    if (item) for (const child of children) typeByName(this.contracts, child, item);
    const isOfLeaves = item?.kind === "primitive" || item?.kind === "enum";
    const odd = isOfLeaves ? children.find(({ name }) => name.name !== first?.name.name) : undefined;
    if (!first || !odd) return new Branch(undefined, children.map(nodeOf));
    return new Refusal(`Expected a list but found both <${first.name.name}> and <${odd.name.name}>.`);
  }
}
