import { SaxesParser, type SaxesTagNS } from "saxes";
import { XML, XMLNS } from "../names.js";

/** saxes looks for a prefix in every open element, which takes minutes at a depth of 100,000. This takes one lookup. */
export class Parser extends SaxesParser<{ xmlns: true; position: false }> {
  /** The declarations of the tag that is being read. */
  declared: Readonly<Record<string, string>> | undefined = undefined;
  private readonly bindings = new Map([
    ["xml", [XML]],
    ["xmlns", [XMLNS]],
  ]);

  constructor() {
    super({ xmlns: true, position: false });
  }

  override resolve(prefix: string): string | undefined {
    return this.declared?.[prefix] ?? this.bindings.get(prefix)?.at(-1);
  }

  enterScope({ ns }: SaxesTagNS): void {
    for (const prefix in ns) {
      const outer = this.bindings.get(prefix);
      if (outer) outer.push(ns[prefix] as string);
      else this.bindings.set(prefix, [ns[prefix] as string]);
    }
  }

  leaveScope({ ns }: SaxesTagNS): void {
    for (const prefix in ns) this.bindings.get(prefix)?.pop();
  }
}
