import { remember } from "../../../shared/memo.js";
import type { ObjectType } from "../../descriptors.js";
import { Failure } from "../../failure.js";
import { keep } from "../../kept-keys.js";
import { CUT } from "../cuts.js";
import { Draft, placed, resolved } from "../draft.js";
import { clearFields, decoderOf, Instances, thrownBy, setEntry, setField, typedArray } from "./instances.js";
import { type Member, REF } from "../expect/layout.js";
import type { Reading } from "../reading.js";
import type { Document } from "../document/tree.js";

/** The value of a draft that can be made only once all its members are. */
const UNFINISHED: unique symbol = /* @__PURE__ */ Symbol("unfinished");

/** Makes the values. A member is complete before it is assigned, unless it leads back to its owner. */
export class Builder {
  readonly #document: Document;
  readonly #keeps: boolean;
  readonly #instances = new Instances();
  readonly #stack: Draft[] = [];
  /** Members that wait for a codec, by the codec's draft. */
  readonly #waiting = new Map<Draft, [owner: Draft, index: number][]>();

  constructor({ document, settings }: Reading) {
    this.#document = document;
    this.#keeps = settings.unknownKeys === "keep";
  }

  build(holder: Draft): unknown {
    const stack = this.#stack;
    let draft = holder;
    let isAtMember = false;
    try {
      this.#start(draft);
      for (;;) {
        isAtMember = true;
        const inner = this.#advance(draft);
        isAtMember = false;
        if (inner) this.#start((draft = inner));
        else if (draft === holder) break;
        else {
          this.#finish(draft);
          stack.pop();
          draft = stack[stack.length - 1] as Draft;
        }
      }
    } catch (cause) {
      const what = isAtMember ? `Assigning to ${draft.type.name}` : `The codec of ${draft.type.name}`;
      const error = thrownBy(what, cause);
      if (isAtMember) throw placed(error, this.#document, draft, draft.next);
      throw placed(error, this.#document, draft.parent, draft.index);
    }
    this.#instances.lock();
    return holder.values[0];
  }

  #start(draft: Draft): void {
    const { type } = draft;
    draft.next = 0;
    draft.end = -1;
    draft.depth = this.#stack.push(draft);
    if (type.kind === "object") {
      draft.value = this.#instances.create(type);
      if (draft.stub && type.class) clearFields(draft.value as object, type);
    } else if (type.kind === "map") draft.value = new Map();
    else if (type.kind === "converted" || type.platformClass) draft.value = UNFINISHED;
    else draft.value = type.kind === "list" && type.container === "set" ? new Set() : draft.values;
  }

  /** Assigns members until it meets one that is not built yet, and gives that one. */
  #advance(draft: Draft): Draft | undefined {
    const { values } = draft;
    for (let index = draft.next; index < values.length; index++) {
      let value = values[index];
      draft.next = index;
      if (typeof value === "object" && (value = resolved(value)) instanceof Draft) {
        const inner: Draft = value;
        if (inner.end >= 0) return inner;
        if (inner.value === UNFINISHED) {
          this.#wait(inner, draft, index);
          continue;
        }
        value = inner.value;
      }
      put(draft, index, value);
    }
    return undefined;
  }

  /**
   * Handles a member that leads back to a value whose `decode` has not run yet, by assigning it after `decode`. That
   * works only if `decode` keeps the member's owner and does not copy it. We trust that of a named type, or a list in
   * one, that is nested inside the codec's input.
   */
  #wait(decoded: Draft, owner: Draft, index: number): void {
    const { type } = owner;
    const object = type.kind === "list" ? this.#stack[owner.depth - 2] : owner;
    if (object?.type.kind !== "object" || object.type.anonymous || object.depth <= decoded.depth + 1) {
      throw new Failure(
        "invalid",
        `This ${decoded.type.name} is inside itself, so its codec would need it to make it.`,
      );
    }
    remember(this.#waiting, decoded, () => []).push([owner, index]);
    owner.values[index] = undefined;
  }

  #finish(draft: Draft): void {
    const { type, values } = draft;
    if (type.kind === "object") {
      if (this.#keeps) this.#keep(draft, type);
    } else if (type.kind === "converted") {
      draft.value = decoderOf(type).decode(values[0]);
      for (const [owner, index] of this.#waiting.get(draft) ?? []) put(owner, index, draft.value);
    } else if (type.kind === "list" && type.platformClass) draft.value = typedArray(type, values);
  }

  #keep({ value, members = [], values, branch }: Draft, type: ObjectType): void {
    const unknown = members.flatMap(({ role }, at) => (role === "unknown" ? at : []));
    if (unknown.length === 0) return;
    const elements = this.#document.keep?.(branch, unknown, type);
    const kept = {};
    for (const at of this.#document.keep ? [] : unknown) setEntry(kept, (members[at] as Member).key, values[at]);
    keep(value as object, type, this.#document.keep ? { elements } : { members: kept });
  }
}

function put(draft: Draft, index: number, value: unknown): void {
  const { type } = draft;
  if (type.kind === "object") {
    if (value === undefined || value === CUT) return;
    const { role, field, key } = draft.members?.[index] as Member;
    const owner = draft.value as object;
    // A `ref` field holds nothing but the key, so its stub gets the key even if that is `output-only`.
    if (field && (role === "field" || (draft.stub && draft.stubs === REF && !field.accessor))) {
      setField(owner, type, field, value);
    } else if (role === "entry") setEntry(owner, key, value);
    else draft.values[index] = value;
  } else if (type.kind === "map") {
    const map = draft.value as Map<unknown, unknown>;
    const [key, entry] = draft.mapKeys ? [draft.mapKeys[index], value] : (value as unknown[]);
    if (key === CUT || entry === CUT) return;
    if (map.has(key)) throw new Failure("invalid", "The Map has this key twice. Keep one.");
    map.set(key, entry);
  } else if (draft.value instanceof Set) draft.value.add(value);
  else draft.values[index] = value;
}
