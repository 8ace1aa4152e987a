import { CyclesafeError } from "../../runtime/errors.js";
import type { Settings } from "../../runtime/options.js";
import { overLimit } from "../../runtime/write/walk.js";

/** The text of a document, with its indentation and its limit. */
export class Output {
  private readonly settings: Settings;
  private readonly indent: string;
  private readonly chunks: string[] = [];
  private text = "";
  /** How much more `text` may hold. */
  private room: number;
  private level = 0;
  /** The last start tag still lacks its bracket, which is `/>` if nothing follows. */
  private isPending = false;
  /** From this level inwards, white space would become part of the content. */
  private mixedAt = Infinity;

  constructor(settings: Settings) {
    const { indent, maxLength } = settings;
    this.settings = settings;
    this.room = maxLength;
    this.indent =
      typeof indent === "string" ? indent.slice(0, 10) : indent >= 1 ? " ".repeat(Math.min(indent, 10)) : "";
    if (this.indent && /[^ \t]/.test(this.indent))
      throw new CyclesafeError("invalid", "In XML, the option indent takes a number, or spaces and tabs.");
  }

  /** Adds a whole element, or text. */
  node(text: string): void {
    if (this.isPending) {
      this.text += ">";
      this.isPending = false;
    }
    if (this.indent && this.level > 0) this.newLine();
    this.add(text);
  }

  /** Adds a start tag up to its bracket. More attributes can follow through `add` and `reserve`. */
  start(text: string, isMixed = false): void {
    this.node(text);
    this.isPending = true;
    this.level++;
    if (isMixed) this.mixedAt = Math.min(this.mixedAt, this.level);
  }

  end(endTag: string): void {
    const isMixed = this.mixedAt === this.level--;
    if (this.indent && !this.isPending && !isMixed) this.newLine();
    if (isMixed) this.mixedAt = Infinity;
    this.add(this.isPending ? "/>" : endTag);
    this.isPending = false;
  }

  add(text: string): void {
    if (text.length > this.room - this.text.length) throw overLimit(this.settings, "maxLength");
    this.text += text;
  }

  /** Leaves a gap for `fill`. */
  reserve(): number {
    this.room -= this.text.length;
    const gap = this.chunks.push(this.text, "") - 1;
    this.text = "";
    return gap;
  }

  fill(gap: number, text: string): void {
    this.chunks[gap] = text;
    this.room -= text.length;
  }

  finish(): string {
    return this.chunks.join("") + this.text;
  }

  private newLine(): void {
    if (this.level < this.mixedAt) this.add(`\n${this.indent.repeat(this.level)}`);
  }
}
