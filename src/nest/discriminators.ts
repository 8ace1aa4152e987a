import type { Discriminator } from "../runtime/libraries/class-transformer.js";
import { isObject } from "../runtime/write/values.js";

/** class-transformer writes the name of a subtype into the object itself. Here it is kept beside the object. */
export class Discriminators {
  private readonly byObject = new Map<object, Map<string, string>>();

  /** Notes which subtype the value is, or each of its elements. */
  mark(value: unknown, discriminator: Discriminator): void {
    if (Array.isArray(value)) for (const element of value as unknown[]) this.markOne(element, discriminator);
    else this.markOne(value, discriminator);
  }

  has(value: object): boolean {
    return this.byObject.size > 0 && this.byObject.has(value);
  }

  /** The properties that class-transformer would have written. */
  of(value: object): Iterable<[string, string]> {
    return this.byObject.get(value) ?? [];
  }

  private markOne(value: unknown, { property, subTypes }: Discriminator): void {
    if (!isObject(value)) return;
    const subType = subTypes.find((one) => one.value === value.constructor);
    if (subType) this.byObject.set(value, new Map(this.of(value)).set(property, subType.name));
  }
}
