import type { Type } from "../../runtime/descriptors.js";
import type { Keys } from "../../runtime/read/document/keys.js";
import {
  type Branch,
  Deferred,
  type Leaf,
  type Node,
  Reference,
  type Refusal,
} from "../../runtime/read/document/tree.js";
import type { Contracts } from "../contract/contracts.js";
import type { Attribute } from "../kept-elements.js";
import type { Name } from "../names.js";

export type Shaped = Leaf | Branch | Refusal;

/** Interprets an element as a leaf or a branch, given the type that `bind` expects there. */
export interface Shaper {
  shape(element: Element, type: Type, declared: Type): Shaped;
  readonly contracts: Contracts;
  branch(names: readonly string[], values: readonly Node[]): Branch;
  pairs(element: Element): Shaped;
  resolve(element: Element): Element;
  keysFor(names: readonly string[]): Keys;
}

/** The attributes that we act on. Most elements have none, and share one empty object. */
export interface Marks {
  isNil?: boolean;
  /** `i:type`. */
  type?: Name;
  /** `z:Ref`. */
  ref?: string;
  /** Whether it has a `z:Size`. What that says is never used. */
  isSized?: boolean;
  others?: Attribute[];
}

export const NO_CHILDREN: readonly Element[] = [];

export class Element extends Deferred {
  readonly name: Name;
  marks: Readonly<Marks>;
  children = NO_CHILDREN;
  /** The text before its first child. */
  text = "";
  /** The text between its end tag and the next tag. */
  tail = "";
  private readonly shaper: Shaper;

  constructor(shaper: Shaper, name: Name, marks: Marks) {
    super();
    this.shaper = shaper;
    this.name = name;
    this.marks = marks;
  }

  as(type: Type, declared: Type): Shaped {
    return this.shaper.shape(this, type, declared);
  }
}

export function nodeOf(element: Element): Node {
  const { ref } = element.marks;
  return ref === undefined ? element : new Reference(ref, element.at);
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

/** Whether it holds text other than indentation. */
export function hasText({ text, children }: Element): boolean {
  return !isBlank(text) || children.some(({ tail }) => !isBlank(tail));
}
