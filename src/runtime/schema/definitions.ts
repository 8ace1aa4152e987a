import { remember } from "../../shared/memo.js";
import type { Schema } from "./forms.js";

const PREFIX = "#/$defs/";

interface Definition {
  readonly name: string;
  /** It has no name in the source, so it is written in place if one place uses it. */
  readonly isAnonymous: boolean;
  readonly describe: () => Schema;
}

/** The `$defs` of one schema. They are described in a loop, so a long chain of types cannot overflow the stack. */
export class Definitions {
  readonly #byTopic = new Map<unknown, Map<string, Definition>>();
  readonly #all = new Map<string, Definition>();

  /** A reference to what `describe` gives, which is called once for each topic and variant. */
  refer(topic: unknown, name: string, variant: string, describe: () => Schema, isAnonymous = false): Schema {
    const variants = remember(this.#byTopic, topic, () => new Map<string, Definition>());
    const definition = remember(variants, variant, () => ({
      name: this.#unusedName(name, variant),
      isAnonymous,
      describe,
    }));
    this.#all.set(definition.name, definition);
    return { $ref: PREFIX + definition.name };
  }

  /** OpenAPI allows a component's name only these characters. */
  #unusedName(name: string, variant: string): string {
    const words = name.replaceAll("[]", " List").match(/[A-Za-z\d]+/g) ?? ["Value"];
    const stem = words.join("_").slice(0, 60) + (variant && `.${variant}`);
    let unused = stem;
    for (let count = 2; this.#all.has(unused); count++) unused = `${stem}-${count}`;
    return unused;
  }

  /** The whole schema. `amend` can change each definition once all are described. */
  around(root: Schema, amend: () => void): Schema {
    const described = new Map<string, Schema>();
    for (const [name, { describe }] of this.#all) described.set(name, describe());
    amend();
    // The copy shares no object between two places, so that a caller can change any part of it.
    const [top, ...copies] = JSON.parse(JSON.stringify([root, ...described.values()])) as [Schema, ...Schema[]];
    const definitions = new Map([...described.keys()].map((name, at) => [name, copies[at] as Schema]));

    const uses = usesIn([top, ...copies]);
    for (const [name, schema] of definitions) {
      const [use, other] = uses.get(name) ?? [];
      if (use && (other || !(use === top || this.#all.get(name)?.isAnonymous))) continue;
      if (use) delete Object.assign(use, schema).$ref;
      definitions.delete(name);
    }
    const $defs = definitions.size > 0 && { $defs: Object.fromEntries(definitions) };
    return { $schema: "https://json-schema.org/draft/2020-12/schema", ...top, ...$defs };
  }
}

function usesIn(schemas: Schema[]): Map<string, Schema[]> {
  const uses = new Map<string, Schema[]>();
  for (const schema of schemas) {
    for (const [key, value] of Object.entries(schema)) {
      if (typeof value === "object" && value) schemas.push(value as Schema);
      if (key !== "$ref" || typeof value !== "string") continue;
      const name = value.slice(PREFIX.length);
      uses.set(name, [...(uses.get(name)?.slice(0, 1) ?? []), schema]);
    }
  }
  return uses;
}
