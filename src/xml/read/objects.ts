import type { ObjectType } from "../../runtime/descriptors.js";
import { Failure } from "../../runtime/failure.js";
import type { Keys } from "../../runtime/read/document/keys.js";
import { wireNameOf } from "../../runtime/read/expect/subtypes.js";
import { Branch, type Node, Refusal } from "../../runtime/read/document/tree.js";
import { either } from "../../runtime/read/messages.js";
import type { Contract } from "../contract/contract.js";
import { named, withSubtypes } from "./choices.js";
import { type Element, nodeOf, type Shaped, type Shaper } from "./element.js";
import { isEntry, keysOf, memberNamed, pairIn } from "./members.js";

/** An element that is read as an object. */
export class Members extends Branch {
  readonly element: Element;
  readonly contract: Contract;
  /** The key of each child. Unknown ones can repeat here, which they cannot in `keys`. */
  readonly childKeys: readonly string[];

  constructor(keys: Keys, values: readonly Node[], element: Element, contract: Contract, childKeys: readonly string[]) {
    super(keys, values);
    this.id = element.id;
    this.element = element;
    this.contract = contract;
    this.childKeys = childKeys;
  }
}

export function objectOf(shaper: Shaper, element: Element, type: ObjectType): Shaped {
  const { contracts } = shaper;
  const { type: said } = element.marks;
  const [actual] = said ? named(contracts, withSubtypes([type]), said, element) : [];
  if (said && !actual && type.subtypes) {
    const names = either(type.subtypes.map((subtype) => contracts.of(subtype).name));
    return new Refusal(`Expected the i:type ${names} but found ${said.name} in the namespace "${said.namespace}".`);
  }

  const contract = contracts.of(actual ?? type);
  const childKeys = keysOf(element, contract);
  const [names, values]: [string[], Node[]] = [[], []];
  let unknown: Set<string> | undefined;
  for (const [index, child] of element.children.entries()) {
    const [entryKey, value] =
      isEntry(child) && (type.index ?? isDictionaryEntry(child, contract)) ? (pairIn(child) ?? []) : [];
    const key = entryKey ? keyText(shaper.resolve(entryKey)) : (childKeys[index] as string);
    if (!entryKey && !type.index && !contract.fields.some((field) => field.key === key)) {
      if (unknown?.has(key)) continue;
      (unknown ??= new Set()).add(key);
    }
    names.push(key);
    values.push(nodeOf(value ?? child));
  }
  const members = new Members(shaper.keysFor(names), values, element, contract, childKeys);
  members.typeName = actual ? wireNameOf(actual) : said?.name;
  return members;
}

/** A `Dictionary<Day, int>` is declared as `Record<Day, number>`, which has a field for each key. */
function isDictionaryEntry({ name: { name } }: Element, contract: Contract): boolean {
  return name.startsWith("KeyValueOf") && !memberNamed(contract, name);
}

function keyText({ marks, children, text }: Element): string {
  if (!marks.isNil && children.length === 0) return text;
  throw new Failure("invalid", "The key of an entry has to be text.");
}
