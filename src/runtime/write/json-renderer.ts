import { discriminatorOf } from "../discriminators.js";
import { RESERVED_KEY } from "../reserved-keys.js";
import type { Frame, Renderer, Slot } from "./renderer.js";
import type { Leaf } from "./values.js";
import { KEY, type Walk } from "./walk.js";

/** Lays out ids, references and `$type` as JSON has them, for text and for plain objects alike. */
export abstract class JsonRenderer implements Renderer {
  protected readonly walk: Walk;

  constructor(walk: Walk) {
    this.walk = walk;
  }

  get hasDiscriminators(): true {
    return true;
  }

  /** `key` is undefined for an element and for the outermost value. */
  protected abstract put(key: string | undefined, value: Leaf): void;
  protected abstract start(key: string | undefined, isList: boolean): void;
  protected abstract end(isList: boolean): void;

  leaf(slot: Slot, value: Leaf): void {
    this.put(this.keyOf(slot), value);
  }

  reference(slot: Slot, id: number): void {
    this.start(this.keyOf(slot), false);
    this.put("$ref", String(id));
    this.end(false);
  }

  open({ parent, id, isList, type, extent }: Frame): void {
    this.start(this.keyOf(parent), isList && !id);
    if (id) this.put("$id", String(id));
    if (isList) {
      if (id) this.start("$values", true);
    } else if (type.kind === "object" && type.discriminator !== undefined && extent > KEY) {
      this.put(type.discriminatorKey ?? "$type", discriminatorOf(type) ?? null);
    }
  }

  close({ id, isList }: Frame): void {
    this.end(isList);
    if (id && isList) this.end(false);
  }

  private keyOf(slot: Slot): string | undefined {
    const { key, type } = slot as Partial<Frame>;
    // Generated code has written the key of a slot that it hands over.
    if (!type || key === undefined) return undefined;
    if (!key.startsWith("$") || !RESERVED_KEY.test(key)) return key;
    const hasType = type.kind === "object" && (type.subtypes ?? type.discriminator) !== undefined;
    return this.walk.preserves || (hasType && key.endsWith("type")) ? `$${key}` : key;
  }
}
