import { Failure } from "../../failure.js";
import type { Keys } from "../document/keys.js";
import { lineAndColumn } from "../document/position.js";
import { type Leaf, Numeral } from "../document/tree.js";
import { adviceAt, describeAt } from "./advice.js";
import { codeUnitsOf } from "./code-units.js";

export const QUOTE = 34;
const BACKSLASH = 92;

/** V8 copies a slice up to this length. A longer one points into the document, and would keep all of it in memory. */
const COPIED_SLICE = 12;
const WINDOW = 512;

/** A string longer than this is quicker through `JSON.parse`. */
const SCANNED = 64;

/** Any whole number of so many digits is exact. */
const SAFE_DIGITS = 15;

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** The tokens of JSON. */
export class Scanner {
  readonly text: string;
  readonly codes: Uint16Array;
  readonly view: DataView;
  at = 0;
  private window = "";
  private windowAt = 0;

  constructor(text: string) {
    const { codes, view } = codeUnitsOf(text);
    this.text = text;
    this.codes = codes;
    this.view = view;
  }

  /** Moves to the next character that is not white space, and gives its code; -1 at the end. */
  peek(): number {
    const code = this.codes[this.at] as number;
    return code > 32 ? code : this.skipSpace();
  }

  private skipSpace(): number {
    const { codes } = this;
    let { at } = this;
    let code: number;
    while ((code = codes[at] as number) === 32 || code === 10 || code === 13 || code === 9) at++;
    this.at = at;
    return at < this.text.length ? code : -1;
  }

  /** Reads a key and gives `keys` with it. Most objects have the keys of an earlier one, which needs no new string. */
  key(keys: Keys): Keys {
    const { codes } = this;
    const { latest } = keys;
    if (latest?.isPlain) {
      const { key } = latest;
      const start = this.at + 1;
      let length = 0;
      while (length < key.length && codes[start + length] === key.charCodeAt(length)) length++;
      if (length === key.length && codes[start + length] === QUOTE) {
        this.at = start + length + 1;
        return latest;
      }
    }
    return keys.and(this.string());
  }

  leaf(code: number): Leaf {
    if (code === QUOTE) return this.string();
    if (code === 45 || isDigit(code)) return this.number();
    const word = code === 116 ? "true" : code === 102 ? "false" : "null";
    for (let at = 0; at < word.length; at++) {
      if (this.codes[this.at + at] !== word.charCodeAt(at)) throw this.unexpected("a value");
    }
    this.at += word.length;
    return code === 110 ? null : code === 116;
  }

  string(): string {
    const { text, codes, at } = this;
    let end = at + 1;
    for (; end <= at + SCANNED; end++) {
      const code = codes[end] as number;
      if (code === QUOTE) {
        this.at = end + 1;
        return end - at > COPIED_SLICE + 1 ? this.fromWindow(at + 1, end) : text.slice(at + 1, end);
      }
      if (code === BACKSLASH || code < 32) break;
    }
    for (end = text.indexOf('"', end); end > 0 && this.isEscaped(end);) end = text.indexOf('"', end + 1);
    try {
      const value = JSON.parse(text.slice(at, end + 1)) as string;
      this.at = end + 1;
      return value;
    } catch {
      throw this.brokenString();
    }
  }

  /** Slices a string from a small copy of the text around it, so that it keeps only that copy in memory. */
  private fromWindow(start: number, end: number): string {
    if (end > this.windowAt + this.window.length) {
      this.windowAt = start - 1;
      // Concatenating forces V8 to copy.
      this.window = `"${this.text.slice(start, start + WINDOW)}`;
    }
    return this.window.slice(start - this.windowAt, end - this.windowAt);
  }

  private isEscaped(at: number): boolean {
    let start = at;
    while (this.codes[start - 1] === BACKSLASH) start--;
    return (at - start) % 2 === 1;
  }

  private brokenString(): Failure {
    const { text, at: start } = this;
    for (this.at++; text.charCodeAt(this.at) >= 32; this.at++) {
      if (text.charCodeAt(this.at) !== BACKSLASH) continue;
      if (!/^(["\\/bfnrt]|u[\da-fA-F]{4})/.test(text.slice(++this.at, this.at + 5))) {
        return this.unexpected('an escape such as \\n, \\" or \\\\');
      }
    }
    return this.unexpected(`the end of the string that starts at ${lineAndColumn(text, start)}`);
  }

  number(): number | Numeral {
    const { text, codes, at: start } = this;
    const first = codes[start] === 45 ? start + 1 : start;
    let at = first;
    let whole = 0;
    for (let code; isDigit((code = codes[at] as number)); at++) whole = whole * 10 + (code - 48);
    if (at === first || (at > first + 1 && codes[first] === 48)) {
      this.at = first;
      throw this.unexpected(at === first ? "a digit" : "a number without a leading zero");
    }
    this.at = at;
    let scale = 1;
    if (codes[at] === 46) {
      let end = at + 1;
      for (let code; isDigit((code = codes[end] as number)); end++, scale *= 10) whole = whole * 10 + (code - 48);
      this.at = end;
      if (scale === 1) throw this.unexpected("a digit");
    }
    // With up to 15 digits, `whole` and `scale` are both exact, so dividing rounds just as `parseFloat` would.
    const isShort = this.at - first <= SAFE_DIGITS;
    if (isShort && ((codes[this.at] as number) | 32) !== 101) {
      const value = scale === 1 ? whole : whole / scale;
      return first > start ? -value : value;
    }
    if (((codes[this.at] as number) | 32) === 101)
      this.digits(this.at + (/[+-]/.test(text.charAt(this.at + 1)) ? 2 : 1));

    const literal = text.slice(start, this.at);
    const value = parseFloat(literal);
    if (!Number.isFinite(value) && this.at > at) {
      this.at = start;
      throw this.unexpected("a number below 1.8e308");
    }
    // A long fraction can round to a whole number too.
    return at - first > SAFE_DIGITS || (Number.isInteger(value) && literal.length > SAFE_DIGITS)
      ? new Numeral(literal)
      : value;
  }

  private digits(from: number): void {
    for (this.at = from; isDigit(this.codes[this.at] as number);) this.at++;
    if (this.at === from) throw this.unexpected("a digit");
  }

  unexpected(expected: string): Failure {
    const { text, at } = this;
    const advice = adviceAt(text, at, expected);
    const words = `expected ${expected} but found ${describeAt(text, at)}.${advice ? ` ${advice}` : ""}`;
    return new Failure("invalid", `Invalid JSON at ${lineAndColumn(text, at)}: ${words}`);
  }
}
