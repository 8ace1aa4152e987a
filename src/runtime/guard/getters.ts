import { prototypeOf } from "../libraries/prototypes.js";
import { isWithheldBy } from "../withheld/withholding.js";
import { PlainRenderer } from "../write/plain-renderer.js";
import type { Frame } from "../write/renderer.js";
import { KEY, type Walk } from "../write/walk.js";

/**
 * A response schema can name a getter of a class, which native code would not see. So each copy has its class's
 * getters too, not enumerable, and what they give is guarded when it is asked for.
 */
export class GetterRenderer extends PlainRenderer {
  private readonly guard: (value: unknown) => unknown;

  constructor(walk: Walk, guard: (value: unknown) => unknown) {
    super(walk);
    this.guard = guard;
  }

  override close(frame: Frame): void {
    const { type, value, screen, extent } = frame;
    const copy = this.holders.at(-1) as object;
    super.close(frame);
    if (type.kind !== "object" || type.isClosed || frame.shape !== "object" || extent === KEY) return;
    for (const name of gettersOf(value)) {
      if (Object.hasOwn(copy, name) || isWithheldBy(type, name, undefined)) continue;
      const read = (): unknown => (screen ? screen.read(name, undefined) : Reflect.get(value, name));
      Object.defineProperty(copy, name, { get: () => this.guard(read()), configurable: true });
    }
  }
}

/** The getters of the value's class and of those that it extends. */
export function gettersOf(value: object): string[] {
  const names: string[] = [];
  for (let holder = prototypeOf(value); holder; holder = prototypeOf(holder)) {
    const properties: Record<string, { get?: unknown }> = Object.getOwnPropertyDescriptors(holder);
    for (const [name, { get }] of Object.entries(properties)) if (get) names.push(name);
  }
  return names;
}
