import type { Segment } from "../../failure.js";
import { closeBracket } from "../../fast/buffer.js";
import { type Key, openBracket, putElement, putMember } from "../json-text.js";

/** What a document is sent to. A value that is undefined is left out. */
export interface Output<Holder> {
  /** Starts an object or a list: as a member, or with no key as an element. */
  open(holder: Holder, key: Key | undefined, isList: boolean): Holder;
  close(isList: boolean): void;
  set(holder: Holder, key: Key, value: unknown): void;
  add(holder: Holder, value: unknown, index: Segment): void;
}

type Plain = Record<string, unknown> | unknown[];

/** Builds plain objects and arrays. */
export class CopyOutput implements Output<Plain> {
  open(holder: Plain, key: Key | undefined, isList: boolean): Plain {
    const made = isList ? [] : {};
    if (key) this.set(holder, key, made);
    else this.add(holder, made);
    return made;
  }

  close(): void {
    // Its holder has it already.
  }

  set(holder: Plain, { name }: Key, value: unknown): void {
    if (value !== undefined) (holder as Record<string, unknown>)[name] = value;
  }

  add(holder: Plain, value: unknown): void {
    if (value !== undefined) (holder as unknown[]).push(value);
  }
}

/** Writes the text that `JSON.stringify` would make of that copy. */
export class TextOutput implements Output<undefined> {
  at = 0;

  open(_holder: undefined, key: Key | undefined, isList: boolean): undefined {
    this.at = openBracket(this.at, key, isList);
  }

  close(isList: boolean): void {
    this.at = closeBracket(this.at, isList);
  }

  set(_holder: undefined, key: Key, value: unknown): void {
    this.at = putMember(this.at, key, value, 0);
  }

  add(_holder: undefined, value: unknown, index: Segment): void {
    if (value !== undefined) this.at = putElement(this.at, index, value, 0);
  }
}
