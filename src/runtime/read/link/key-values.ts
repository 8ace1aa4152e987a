import { remember } from "../../../shared/memo.js";
import { base64 } from "../../write/base64.js";
import { Draft, resolved } from "../draft.js";

/** A key can hold an object with a key of its own, but not without end. */
const MAX_NESTING = 16;

/** The draft that holds the object's fields. For a type with a codec, that is the draft of the codec's input. */
export function fieldsOf(draft: Draft): Draft {
  return draft.type.kind === "converted" && draft.values[0] instanceof Draft ? draft.values[0] : draft;
}

/** Turns the key of an object into one value that a Map can compare. */
export class KeyValues {
  readonly #numbers = new Map<unknown, number>();
  readonly #composites = new Map<string, object>();
  readonly #nested = new Map<Draft, unknown>();

  /** Undefined if a part of the key has no value. */
  of(draft: Draft, nesting = 0): unknown {
    const { layout, values } = fieldsOf(draft);
    const keyAt = layout?.keyAt;
    if (keyAt?.length === 1) return this.#part(values[keyAt[0] as number], nesting);
    const parts = (keyAt?.map((at) => values[at]) ?? values).map((value) => this.#part(value, nesting));
    return parts.includes(undefined) ? undefined : this.#composite(parts.map((part) => this.#numberOf(part)).join());
  }

  #part(member: unknown, nesting: number): unknown {
    if (typeof member !== "object") return member;
    const value = resolved(member);
    if (value instanceof Date) return this.#composite(`date ${value.getTime()}`);
    if (value instanceof Uint8Array) return this.#composite(`bytes ${base64(value)}`);
    if (!(value instanceof Draft)) return value ?? undefined;
    if (!this.#nested.has(value) && nesting < MAX_NESTING) {
      this.#nested.set(value, undefined).set(value, this.of(value, nesting + 1));
    }
    return this.#nested.get(value);
  }

  #numberOf(part: unknown): number {
    return remember(this.#numbers, part, () => this.#numbers.size);
  }

  #composite(text: string): object {
    return remember(this.#composites, text, () => ({}));
  }
}
