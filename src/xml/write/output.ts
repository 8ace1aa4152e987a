import { CyclesafeError } from "../../runtime/errors.js";
import { bytes, collect, putAscii, room, SLACK, splice, view } from "../../runtime/fast/buffer.js";
import { putNumber } from "../../runtime/fast/numbers.js";
import { MAX_COPIED } from "../../runtime/fast/strings.js";
import type { Settings } from "../../shared/options.js";
import { overLimit } from "../../runtime/write/walk.js";
import type { Piece } from "./piece.js";
import { escapeText } from "./text.js";

/** A placeholder for a `z:Size` that is not known yet. XML cannot contain this character. */
const GAP = "\0";

/** The text of a document, with its indentation. It goes through the shared buffer, which enforces `maxLength`. */
export class Output {
  isEmpty = true;
  private readonly settings: Settings;
  private readonly indent: string;
  private readonly counts: number[] = [];
  private at = 0;
  private level = 0;
  /** The last start tag still lacks its bracket, which is `/>` if nothing follows. */
  private isPending = false;
  /** From this level inwards, white space would become part of the content. */
  private mixedAt = Infinity;

  constructor(settings: Settings) {
    const { indent } = settings;
    this.settings = settings;
    this.indent =
      typeof indent === "string" ? indent.slice(0, 10) : indent >= 1 ? " ".repeat(Math.min(indent, 10)) : "";
    if (this.indent && /[^ \t]/.test(this.indent))
      throw new CyclesafeError("invalid", "In XML, the option indent takes a number, or spaces and tabs.");
  }

  /** Gives all that `write` adds. */
  collect(write: () => void): string {
    const { counts, settings } = this;
    const text = collect(settings, () => {
      write();
      return this.at;
    });
    if (counts.length === 0) return text;
    let next = 0;
    const filled = text.replaceAll(GAP, () => String(counts[next++]));
    if (filled.length > settings.maxLength) throw overLimit(settings, "maxLength");
    return filled;
  }

  /** Comes before each element or text. */
  next(): void {
    this.isEmpty = false;
    if (this.isPending) {
      this.putCharacter(">");
      this.isPending = false;
    }
    if (this.indent && this.level > 0) this.newLine();
  }

  /** Comes after the last attribute of an element that can have children. */
  descend(isMixed: boolean): void {
    this.isPending = true;
    this.level++;
    if (isMixed) this.mixedAt = Math.min(this.mixedAt, this.level);
  }

  ascend(endTag: Piece): void {
    const isMixed = this.mixedAt === this.level--;
    if (this.indent && !this.isPending && !isMixed) this.newLine();
    if (isMixed) this.mixedAt = Infinity;
    if (this.isPending) this.add("/>");
    else this.put(endTag);
    this.isPending = false;
  }

  put({ text, words }: Piece): void {
    const { at } = this;
    if (!words) {
      this.add(text);
      return;
    }
    for (let index = 0; index < words.length; index++) view.setInt32(at + 4 * index, words[index] as number, true);
    this.at = room(at + text.length);
  }

  /** Adds markup. */
  add(text: string): void {
    const isShortAscii = text.length <= SLACK / 2 && !/[^\t\n -~]/.test(text);
    if (isShortAscii) this.at = room(putAscii(this.at, text));
    else splice(this.at, text);
  }

  /** Adds data. Short ASCII that needs no escape is copied. */
  content(value: string | number): void {
    const { at } = this;
    if (typeof value === "number") {
      this.at = room(putNumber(at, value) - 1);
      return;
    }
    const { length } = value;
    let index = 0;
    for (; index < length && length <= MAX_COPIED; index++) {
      const code = String.prototype.charCodeAt.call(value, index);
      if (code < 32 || code > 126 || code === 38 || code === 60 || code === 62) break;
      bytes[at + index] = code;
    }
    if (index === length) this.at = room(at + length);
    else splice(at, escapeText(value));
  }

  /** Leaves a gap for `fill`. */
  reserve(): number {
    this.putCharacter(GAP);
    return this.counts.push(0) - 1;
  }

  fill(gap: number, count: number): void {
    this.counts[gap] = count;
  }

  private putCharacter(character: string): void {
    bytes[this.at] = String.prototype.charCodeAt.call(character, 0);
    this.at = room(this.at + 1);
  }

  private newLine(): void {
    if (this.level < this.mixedAt) this.add(`\n${this.indent.repeat(this.level)}`);
  }
}
