import type { Contract, Member } from "../contract/contract.js";
import type { Contracts } from "../contract/contracts.js";
import type { Unknown } from "../kept-elements.js";
import { isBuiltIn, type Name } from "../names.js";
import { Output } from "./output.js";
import type { XmlWalk } from "./references.js";
import { OUTERMOST, type Tag } from "./tag-types.js";
import { attributeText, findTag, makeTag } from "./tags.js";

/** An element that is open. */
interface Level {
  readonly outer: Level | undefined;
  readonly contract: Contract;
  readonly tag: Tag;
  /** Whether the interpreter visits its entries as pairs, which it does for a Map. */
  readonly holdsPairs: boolean;
  readonly outerGuard: number;
  /** How many elements have been written inside it. */
  count: number;
  /** Where its `z:Size` is filled in at the end. The count is not known earlier, since items can be left out. */
  sizeAt: number | undefined;
  /**
   * It is an entry of an index signature. The interpreter has no frame for that, so it closes after its key and value.
   */
  closesItself: boolean;
}

/** Writes elements with their `z:` and `i:` attributes. */
export class Elements {
  readonly output: Output;
  level: Level | undefined = undefined;
  private readonly walk: XmlWalk;
  private readonly contracts: Contracts;

  constructor(walk: XmlWalk, contracts: Contracts) {
    this.walk = walk;
    this.contracts = contracts;
    this.output = new Output(walk.settings);
  }

  text(text: string): void {
    this.output.next();
    this.output.content(text);
  }

  leaf(member: Member, content: string | number | null, type: Name | undefined): void {
    const { output } = this;
    const tag = this.tagOf(member, type, false);
    output.next();
    if (content === null || content === "") {
      output.put(content === null ? tag.head : tag.open);
      output.add(content === null ? ` i:nil="true"${tag.declarations}/>` : "/>");
    } else {
      output.put(tag.start);
      output.content(content);
      output.put(tag.end);
    }
    this.finished();
  }

  reference(member: Member, id: number): void {
    const { head, declarations } = this.tagOf(member, undefined, true);
    const target = this.walk.form === "all" ? `"${id}" i:nil="true"` : `"i${id}"`;
    this.output.next();
    this.output.add(`${head.text} z:Ref=${target}${declarations}/>`);
    this.finished();
  }

  open(member: Member, contract: Contract, type: Name | undefined, id: number, holdsPairs: boolean): void {
    const isSized = contract.kind === "list" || contract.kind === "dictionary";
    this.start(member, contract, type, id, holdsPairs, isSized, false);
  }

  openEntry(member: Member, contract: Contract): void {
    this.start(member, contract, undefined, 0, false, false, false).closesItself = true;
  }

  openUnknown(member: Member, contract: Contract, { type, attributes, isList, isMixed }: Unknown, id: number): void {
    this.start(member, contract, type, id, false, isList, isMixed);
    this.output.add(attributes.map(attributeText).join(""));
  }

  close(): void {
    const { outer, tag, sizeAt, count, outerGuard } = this.level as Level;
    if (sizeAt !== undefined) this.output.fill(sizeAt, count);
    this.output.ascend(tag.end);
    this.level = outer;
    this.walk.guard = outerGuard;
    this.finished();
  }

  private start(
    member: Member,
    contract: Contract,
    type: Name | undefined,
    id: number,
    holdsPairs: boolean,
    isSized: boolean,
    isMixed: boolean,
  ): Level {
    const { output, walk, level: outer } = this;
    const tag = this.tagOf(member, type, id > 0);
    const outerGuard = walk.guard;
    let sizeAt: number | undefined;
    output.next();
    output.put(id === 0 ? tag.open : tag.head);
    if (id > 0) {
      output.add(` z:Id="${walk.form === "all" ? "" : "i"}${id}"${tag.typeAttribute}`);
      if (isSized && walk.form === "all") {
        output.add(' z:Size="');
        sizeAt = output.reserve();
        output.add('"');
      }
      output.add(tag.declarations);
      walk.guard = id;
    }
    output.descend(isMixed);
    return (this.level = { outer, contract, tag, holdsPairs, outerGuard, count: 0, sizeAt, closesItself: false });
  }

  private finished(): void {
    const { level } = this;
    if (level && ++level.count === 2 && level.closesItself) this.close();
  }

  private tagOf(member: Member, type: Name | undefined, usesIds: boolean): Tag {
    const scope = this.level?.tag.inner ?? OUTERMOST;
    const tag = findTag(member, scope, type, usesIds);
    if (tag) return tag;
    const declared = this.contracts.declaredAt(member);
    const content = declared.kind === "enum" || isBuiltIn(declared) ? undefined : declared.namespace;
    return makeTag(member, scope, type, usesIds, content);
  }
}
