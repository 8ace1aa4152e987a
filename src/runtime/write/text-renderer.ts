import { bytes, closeBracket, COMMA, putAscii, room, splice } from "../fast/buffer.js";
import { putLeaf } from "../fast/leaves.js";
import { putString } from "../fast/strings.js";
import { JsonRenderer } from "./json-renderer.js";
import type { Slot } from "./renderer.js";
import type { Leaf } from "./values.js";
import type { Walk } from "./walk.js";

/** Writes JSON text into the shared buffer. */
export class TextRenderer extends JsonRenderer {
  at: number;
  private readonly indent: string;
  private level = 0;
  private spellsOutId = false;

  constructor(walk: Walk, at: number) {
    super(walk);
    const { indent } = walk.settings;
    this.at = at;
    this.indent =
      typeof indent === "string" ? indent.slice(0, 10) : indent >= 1 ? " ".repeat(Math.min(indent, 10)) : "";
  }

  override leaf(slot: Slot, value: Leaf): void {
    const { preserves, depth, listDepth } = this.walk;
    // A reader takes an outermost `"$id":"1"` as the sign of a document with references.
    this.spellsOutId = slot.key === "$id" && value === "1" && !preserves && depth - listDepth === 1;
    super.leaf(slot, value);
    this.spellsOutId = false;
  }

  protected put(key: string | undefined, value: Leaf): void {
    this.at = room(putLeaf(this.putKey(key), value));
  }

  protected start(key: string | undefined, isList: boolean): void {
    this.at = room(putAscii(this.putKey(key), isList ? "[" : "{"));
    this.level++;
  }

  protected end(isList: boolean): void {
    this.level--;
    if (this.indent && bytes[this.at - 1] === COMMA) this.newLine(this.at - 1);
    this.at = closeBracket(this.at, isList);
  }

  private putKey(key: string | undefined): number {
    let { at } = this;
    if (this.indent && this.level > 0) this.newLine(at);
    if (key === undefined) return at;
    at = this.spellsOutId ? putAscii(at, '"\\u0024id",') : putString(at, key);
    return putAscii(at - 1, this.indent ? ": " : ":");
  }

  private newLine(at: number): void {
    splice(at, `\n${this.indent.repeat(this.level)}`);
  }
}
