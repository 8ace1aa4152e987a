import { Failure } from "../../failure.js";
import type { Keys } from "../keys.js";
import { lineAndColumn } from "../position.js";
import { type Leaf, Numeral } from "../tree.js";
import { adviceAt, describeAt } from "./advice.js";

export const QUOTE = 34;
const BACKSLASH = 92;

/** V8 makes a longer slice a view, which would keep the whole document alive for as long as the string is. */
const COPIED_SLICE = 12;

/** Any whole number of so many digits is exact. */
const SAFE_DIGITS = 15;

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** The tokens of JSON. */
export class Scanner {
  readonly text: string;
  at = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** Moves to the next character that is not white space, and gives its code; -1 at the end. */
  peek(): number {
    const { text } = this;
    for (let { at } = this; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 32 || (code !== 32 && code !== 10 && code !== 13 && code !== 9)) {
        this.at = at;
        return code;
      }
    }
    this.at = text.length;
    return -1;
  }

  /** Reads a key and gives `keys` with it. Most objects have the keys of an earlier one, which needs no new string. */
  key(keys: Keys): Keys {
    const { text } = this;
    const { latest } = keys;
    if (latest?.isPlain) {
      const { key } = latest;
      const start = this.at + 1;
      let length = 0;
      while (length < key.length && text.charCodeAt(start + length) === key.charCodeAt(length)) length++;
      if (length === key.length && text.charCodeAt(start + length) === QUOTE) {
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
    if (!this.text.startsWith(word, this.at)) throw this.unexpected("a value");
    this.at += word.length;
    return code === 110 ? null : code === 116;
  }

  private string(): string {
    const { text, at } = this;
    let end = at + 1;
    for (; end <= at + 1 + COPIED_SLICE; end++) {
      const code = text.charCodeAt(end);
      if (code === QUOTE) {
        this.at = end + 1;
        return text.slice(at + 1, end);
      }
      if (code === BACKSLASH || !(code >= 32)) break;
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

  private isEscaped(at: number): boolean {
    let start = at;
    while (this.text.charCodeAt(start - 1) === BACKSLASH) start--;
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

  private number(): number | Numeral {
    const { text, at: start } = this;
    const first = text.charCodeAt(start) === 45 ? start + 1 : start;
    let at = first;
    let whole = 0;
    for (let code; isDigit((code = text.charCodeAt(at))); at++) whole = whole * 10 + (code - 48);
    if (at === first || (at > first + 1 && text.charCodeAt(first) === 48)) {
      this.at = first;
      throw this.unexpected(at === first ? "a digit" : "a number without a leading zero");
    }
    this.at = at;
    if (text.charCodeAt(at) === 46) this.digits(at + 1);
    if ((text.charCodeAt(this.at) | 32) === 101) this.digits(this.at + (/[+-]/.test(text.charAt(this.at + 1)) ? 2 : 1));
    if (this.at === at && at - first <= SAFE_DIGITS) return first > start ? -whole : whole;

    const literal = text.slice(start, this.at);
    const value = Number(literal);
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
    for (this.at = from; isDigit(this.text.charCodeAt(this.at));) this.at++;
    if (this.at === from) throw this.unexpected("a digit");
  }

  unexpected(expected: string): Failure {
    const { text, at } = this;
    const advice = adviceAt(text, at, expected);
    const words = `expected ${expected} but found ${describeAt(text, at)}.${advice ? ` ${advice}` : ""}`;
    return new Failure("invalid", `Invalid JSON at ${lineAndColumn(text, at)}: ${words}`);
  }
}
