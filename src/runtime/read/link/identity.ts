import { remember } from "../../../shared/memo.js";
import type { Type } from "../../descriptors.js";
import { Draft, Mismatch, resolved } from "../draft.js";
import type { Expected } from "../expect/expected.js";
import { missing } from "../check/fields.js";
import { fieldsOf, KeyValues } from "./key-values.js";
import type { Reading } from "../reading.js";
import { Repeats } from "./repeats.js";
import { identityOf, isKindOf } from "../expect/subtypes.js";
import type { Leaf } from "../document/tree.js";
import { either, expectedButFound } from "../messages.js";

/** All the places where a document writes an object with one type and one key. */
interface Group {
  readonly drafts: Draft[];
  /** Those that may still enclose the current draft. Ones that have ended are removed when next looked at. */
  readonly open: Draft[];
  /** They hold different data, so they stay different objects. */
  isSplit: boolean;
  /** Groups that were merged on the assumption that this one is a single object. They split if it does. */
  dependents: Group[] | undefined;
}

/** Points each stub and each repeat at the object with its type and key, so that only one object is built. */
export function unifyByKey(reading: Reading): void {
  if (reading.needsKeys) new Unifier(reading).run();
  for (const draft of reading.shortened) {
    const whole = fieldsOf(resolved(draft.parent?.type.kind === "converted" ? draft.parent : draft) as Draft);
    const isExcused = reading.settings.relations !== "all";
    const lacking = draft.layout?.absent.find(
      (field) => !(field.relation && isExcused) && !whole.members?.some((member) => member.field === field),
    );
    if (lacking) throw missing(draft, lacking).toFailure(reading.document);
  }
}

class Unifier {
  readonly #reading: Reading;
  readonly #keys = new KeyValues();
  readonly #groups = new Map<Type, Map<unknown, Group>>();
  readonly #related = new Map<Expected | undefined, Map<unknown, Group>[]>();
  readonly #unmatched = new Map<Type, Map<unknown, Draft>>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  run(): void {
    const { keyed } = this.#reading;
    const repeated: Group[] = [];
    const stubs: Draft[] = [];
    for (const draft of keyed)
      if (!this.#groups.has(identityOf(draft.type))) this.#groups.set(identityOf(draft.type), new Map());
    for (const draft of keyed) {
      if (draft.same) continue;
      const key = this.#keys.of(draft);
      if (fieldsOf(draft).stub) {
        if (!(draft.same = this.#enclosing(draft, key))) stubs.push(draft);
      } else if (key !== undefined) {
        const groups = this.#groups.get(identityOf(draft.type));
        const group = groups?.get(key);
        if (!group) groups?.set(key, { drafts: [draft], open: [draft], isSplit: false, dependents: undefined });
        else if (group.drafts.push(draft) === 2) repeated.push(group);
        group?.open.push(draft);
      }
    }
    this.#merge(repeated);
    for (const stub of stubs) this.#match(stub);
  }

  /** The groups of every type that can stand where the stub does. */
  #groupsFor({ declared }: Draft): Map<unknown, Group>[] {
    return remember(this.#related, declared, () => {
      const wanted = declared?.compounds.map(identityOf) ?? [];
      return [...this.#groups].flatMap(([type, groups]) => (wanted.some((one) => isKindOf(type, one)) ? groups : []));
    });
  }

  /**
   * The nearest enclosing object with the stub's key. Such a stub cut a loop, so it means that object even if others
   * share the key.
   */
  #enclosing(stub: Draft, key: unknown): Draft | undefined {
    let nearest: Draft | undefined;
    for (const groups of this.#groupsFor(stub)) {
      const open = groups.get(key)?.open;
      while (open?.length && (open[open.length - 1] as Draft).end < stub.start) open.pop();
      const found = open?.[open.length - 1];
      if (found && found.start > (nearest?.start ?? 0)) nearest = found;
    }
    return nearest;
  }

  #merge(repeated: readonly Group[]): void {
    const comparisons = repeated.map((group) => {
      const repeats = new Repeats(this.#keys);
      const [first, ...others] = group.drafts as [Draft, ...Draft[]];
      group.isSplit = !others.every((other) => repeats.agree(first, other));
      for (const draft of repeats.assumed) {
        const beneath = this.#groups.get(identityOf(draft.type))?.get(this.#keys.of(draft));
        if (beneath) (beneath.dependents ??= []).push(group);
      }
      return repeats;
    });
    const split = new Set(repeated.filter(({ isSplit }) => isSplit));
    for (const group of split) {
      group.isSplit = true;
      for (const dependent of group.dependents ?? []) split.add(dependent);
    }
    for (const [at, { isSplit, drafts }] of repeated.entries()) {
      if (isSplit) continue;
      comparisons[at]?.complete();
      for (const draft of drafts.slice(1)) draft.same = drafts[0];
    }
  }

  #match(stub: Draft): void {
    const key = this.#keys.of(stub);
    const [group, rival] = this.#groupsFor(stub).flatMap((groups) => groups.get(key) ?? []);
    if (group && !rival && !group.isSplit) return void (stub.same = group.drafts[0]);

    const problem = whyNotAlone(stub);
    if (problem) throw problem.toFailure(this.#reading.document);
    const alike = remember(this.#unmatched, stub.type, () => new Map<unknown, Draft>());
    stub.same = alike.get(key);
    if (!stub.same && key !== undefined) alike.set(key, stub);
  }
}

/** The error for a stub that matches no object, or undefined if it may stay a stub. */
function whyNotAlone(stub: Draft): Mismatch | undefined {
  const { declared, parent, index } = stub;
  const fields = fieldsOf(stub);
  const [lacking] = fields.layout?.absent ?? [];
  if (fields.stub === "unproven" && lacking && !fields.isWrapper) return missing(fields, lacking);
  if (fields.stub === "unproven") {
    const key = fields.values[0] instanceof Draft ? fields.values[0].values[0] : fields.values[0];
    const advice = "No one object in the document has it as its id or key.";
    return new Mismatch(expectedButFound(declared?.type ?? stub.type, key as Leaf, advice), parent, index);
  }
  const classes = declared?.compounds.filter((type) => type.kind === "object" && type.class) ?? [];
  if (!lacking || classes.some((one) => classes.every((other) => isKindOf(other, one))) || classes.length < 2) return;
  const names = either(classes.map(({ name }) => name));
  return new Mismatch(`This key could be that of ${names}, and no one object in the document has it.`, parent, index);
}
