import type * as internal from "../../src/internal.js";
import type { TypeGraph, TypeId, TypeModel } from "../../src/model/types.js";
import { remember } from "../../src/shared/memo.js";
import { type Code, identifier, js, type Properties, type Value } from "./code.js";

export type RuntimeName = keyof typeof internal;

/** Each kind of declaration has its own ending, so none can hide a global or one of the runtime's names. */
const PATTERNS = {
  type: (name: string): string => `${name}Type`,
  writer: (name: string): string => `${name}Writer`,
  copier: (name: string): string => `${name}Copier`,
  class: (name: string): string => `${name}Handle`,
  model: (name: string): string => `${name}Handle`,
  codec: (name: string): string => `${name}Handle`,
};

/** The names in a generated module. Asking for one is what makes it declared. */
export class Scope {
  readonly imports = new Set<RuntimeName>();
  readonly types = new Map<TypeId, string>();
  readonly classes = new Map<string, string>();
  readonly codecs = new Map<string, { readonly identifier: string; readonly name: string }>();
  /** By the id of the place that makes each. */
  readonly models = new Map<string, string>();
  readonly fieldFlags = new Map<string, Properties>();
  readonly #graph: TypeGraph;
  readonly #stems = new Map<TypeId, string>();
  readonly #counts = new Map<string, number>();
  readonly #alike = new Map<string, TypeId>();

  constructor(graph: TypeGraph) {
    this.#graph = graph;
  }

  runtime(name: RuntimeName): Code {
    this.imports.add(name);
    return identifier(name);
  }

  /** Types that are written alike, such as every branded string, share one descriptor. */
  canonical(id: TypeId): TypeId {
    const model = this.#graph.get(id);
    const likeness = leafName(model) ?? this.#likenessOfUnion(model);
    return likeness === undefined ? id : remember(this.#alike, likeness, () => id);
  }

  /** An unnamed union of leaves is spelled anew, and so is a new type, wherever a field has it. */
  #likenessOfUnion(model: TypeModel): string | undefined {
    if (model.kind !== "union" || model.annotation || !model.name.includes(" | ")) return undefined;
    const members = model.members.map((id) => {
      const member = this.#graph.get(id);
      return member.kind === "literal" ? id : leafName(member);
    });
    return members.includes(undefined) ? undefined : JSON.stringify([model.name, ...members]);
  }

  type(given: TypeId): Code {
    const id = this.canonical(given);
    const name = PATTERNS.type(this.#stemOf(id));
    this.types.set(id, name);
    return identifier(name);
  }

  /** The same where the runtime takes a value, such as `"paid"`, for its literal type. */
  shortType(id: TypeId): Code {
    const model = this.#graph.get(id);
    const isPlain =
      model.kind === "literal" && !model.enumMember && !model.annotation && model.name === JSON.stringify(model.value);
    return isPlain ? js`${model.value}` : this.type(id);
  }

  /** Many fields have the same flags, so `{ optional: true, loops: true }` is declared once, as `optionalLoopsField`. */
  flags(properties: Properties): Value {
    const set = Object.entries(properties).filter(([, value]) => value !== undefined && value !== false);
    if (!set.every(([key, value]) => value === true || key === "relation")) return properties;
    const words = set.map(([key, value]) => (typeof value === "string" ? value : key));
    const name = camelCase([...words, "field"]);
    this.fieldFlags.set(name, properties);
    return identifier(name);
  }

  function(kind: "writer" | "copier", id: TypeId): Code {
    return identifier(PATTERNS[kind](this.#stemOf(id)));
  }

  class(id: string, name: string): Code {
    const found = this.classes.get(id) ?? PATTERNS.class(this.#unique("handle", name));
    this.classes.set(id, found);
    return identifier(found);
  }

  model(id: string): Code {
    const found = this.models.get(id) ?? PATTERNS.model(this.#unique("handle", "model"));
    this.models.set(id, found);
    return identifier(found);
  }

  codec(id: string, name: string): Code {
    const found = this.codecs.get(id) ?? { identifier: PATTERNS.codec(this.#unique("handle", name)), name };
    this.codecs.set(id, found);
    return identifier(found.identifier);
  }

  #stemOf(id: TypeId): string {
    const model = this.#graph.get(id);
    const stem = this.#stems.get(id) ?? this.#unique("type", leafName(model) ?? model.name);
    this.#stems.set(id, stem);
    return stem;
  }

  /** `Page<User[]>` gives `PageUserList`, and a second type of that name `PageUserList$2`. */
  #unique(group: string, name: string): string {
    const words = name
      .replaceAll("undefined |", "maybe")
      .replaceAll("[]", " List")
      .replaceAll("|", " Or ")
      .match(/[A-Za-z\d]+/g) ?? ["value"];
    const stem = camelCase(words).replace(/^\d/, "_$&").slice(0, 32);
    const count = (this.#counts.get(group + stem) ?? 0) + 1;
    this.#counts.set(group + stem, count);
    return count === 1 ? stem : `${stem}$${count}`;
  }
}

function camelCase(words: readonly string[]): string {
  return words.map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1))).join("");
}

function leafName(model: TypeModel): string | undefined {
  if (model.annotation || (model.kind === "primitive" && model.pattern !== undefined)) return undefined;
  if (model.kind === "primitive") return model.xsd ? `${model.primitive} ${model.xsd}` : model.primitive;
  if (model.kind === "builtin") return model.fields ? undefined : (model.platformClass ?? model.builtin);
  return model.kind === "dynamic" || model.kind === "opaque" ? "any" : undefined;
}
