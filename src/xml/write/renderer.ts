import { ANY } from "../../runtime/builtin-types.js";
import type { Field, ObjectType, Type } from "../../runtime/descriptors.js";
import { keptIn } from "../../runtime/kept-keys.js";
import { CIRCULAR } from "../../runtime/write/open-frame.js";
import type { Frame, Renderer, Slot } from "../../runtime/write/renderer.js";
import type { Leaf } from "../../runtime/write/values.js";
import { type Contract, type Member, memberOf } from "../contract/contract.js";
import type { Contracts, Document } from "../contract/contracts.js";
import { admitsText } from "../contract/forms.js";
import { isUnknown, type KeptField, type Unknown, withKept } from "../kept-elements.js";
import { encodeName } from "../names.js";
import { actualContract, leafType, typeAttribute } from "./actual.js";
import { Elements } from "./elements.js";
import type { XmlWalk } from "./references.js";
import { contentOf } from "./text.js";

/** Turns what the interpreter visits into the elements that DataContractSerializer would write. */
export class XmlRenderer implements Renderer {
  readonly pairsOnly = true;
  readonly elements: Elements;
  private readonly walk: XmlWalk;
  private readonly contracts: Contracts;
  private readonly root: Member;

  constructor(walk: XmlWalk, { contracts, root }: Document) {
    this.walk = walk;
    this.contracts = contracts;
    this.root = root;
    this.elements = new Elements(walk, contracts);
  }

  fieldsOf(type: ObjectType, value: object): readonly Field[] {
    if (isUnknown(type)) return (value as Unknown).children;
    const { fields } = this.contracts.of(type);
    const kept = keptIn(value, type)?.elements as readonly KeptField[] | undefined;
    return kept ? withKept(fields, kept) : fields;
  }

  identifies(type: Type): boolean {
    const { form } = this.walk;
    if (form !== "all") return form === "tagged" && type.cycles === "preserve";
    if (isUnknown(type)) return type.hadId;
    // .NET refuses an id on a struct, which the entries of a dictionary are.
    const isStruct = type.kind === "object" && type.cycles === "error" && !type.tracked;
    return !isStruct && !this.elements.level?.holdsPairs;
  }

  leaf(slot: Slot, value: Leaf): void {
    const member = this.memberAt(slot);
    if (member) this.putLeaf(member, value);
    else this.elements.text(value as string);
  }

  reference(slot: Slot, id: number): void {
    this.elements.reference(this.memberAt(slot) as Member, id);
  }

  open(frame: Frame): void {
    const { contracts, elements } = this;
    const member = this.memberAt(frame.parent) as Member;
    const declared = contracts.declaredAt(member);
    if (isUnknown(frame.type)) {
      elements.openUnknown(member, declared, frame.value as Unknown, frame.id);
      return;
    }
    const actual = actualContract(contracts, declared, frame);
    elements.open(member, actual, typeAttribute(contracts, declared, actual), frame.id, frame.shape === "map");
  }

  close(): void {
    this.elements.close();
  }

  private putLeaf(member: Member, value: Leaf): void {
    const { form } = this.contracts.declaredAt(member);
    // .NET refuses `[Circular]` where it expects an object, so write nil.
    const text = value === CIRCULAR && !admitsText(form) ? null : contentOf(value, form);
    const type = form.kind === "open" && text !== null && value !== null ? leafType(form.choices, value) : undefined;
    this.elements.leaf(member, text, type);
  }

  /** The element for the slot's value; undefined for the text of a kept element. */
  private memberAt({ field, key }: Slot): Member | undefined {
    const { level } = this.elements;
    if (!level) return this.root;
    const { contract, count } = level;
    const member =
      field && (contract.fields[count] === field ? contract.positions[count] : contract.members.get(field));
    if (member) return member;
    if (field && "member" in field) return (field as KeptField).member;
    if (key === undefined) return contract.item ?? contract.positions[count] ?? other(contract, `m_Item${count + 1}`);
    if (!contract.item) return other(contract, key);

    const entry = this.contracts.declaredAt(contract.item);
    const [keyMember, valueMember] = entry.positions as [Member, Member];
    this.elements.openEntry(contract.item, entry);
    this.putLeaf(keyMember, key);
    return valueMember;
  }
}

/** An element for something that the contract lacks: an extra item of a tuple, or an unknown key kept from JSON. */
function other({ namespace }: Contract, key: string): Member {
  return memberOf(encodeName(key), namespace, ANY);
}
