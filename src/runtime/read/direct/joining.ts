import { remember } from "../../../shared/memo.js";
import type { ObjectType } from "../../descriptors.js";
import { NO_STUBS } from "../expect/layout.js";
import { isSameLeaf } from "../link/repeats.js";
import { isKindOf } from "../expect/subtypes.js";
import { GIVE_UP, LIST, OBJECT, type Plan, type Shape } from "./plans.js";
import type { Tape } from "./tape.js";

/** The records of one type, by key. */
class Index {
  readonly records: number[] = [];
  /** If the keys only ever go up, as rows from a query mostly do, there are no repeats to look for. */
  isAscending = true;
  last = -Infinity;
  byKey: Map<unknown, number> | undefined = undefined;
}

/** Points each stub and each repeat at the first record with its key. Gives up if two with one key differ. */
export class Joining {
  /** The stubs that match no object. */
  readonly alone: number[] = [];
  readonly #tape: Tape;
  readonly #indexes = new Map<ObjectType, Index>();
  readonly #stubs: number[] = [];
  readonly #repeats: number[] = [];

  constructor(tape: Tape) {
    this.#tape = tape;
    if (tape.ids === tape.count) return;
    this.#gather();
    for (const index of this.#indexes.values()) if (!index.isAscending) this.#byKey(index);
    if (tape.ids > 0 && this.#repeats.length > 0) throw GIVE_UP;
    this.#matchStubs();
    for (const repeat of this.#repeats) this.#compare(tape.same[repeat] as number, repeat);
  }

  #keyOf(record: number): unknown {
    const { shapes, starts, values } = this.#tape;
    const { keyAt, plans } = shapes[record] as Shape;
    const key = values[(starts[record] as number) + keyAt];
    if (keyAt < 0 || typeof key === "object" || key === undefined || plans[keyAt]?.kind === OBJECT) throw GIVE_UP;
    return key;
  }

  #indexOf(type: ObjectType): Index {
    return remember(this.#indexes, type, () => new Index());
  }

  #gather(): void {
    const { shapes, same, count } = this.#tape;
    let type: ObjectType | undefined;
    let index: Index | undefined;
    for (let record = 0; record < count; record++) {
      const shape = shapes[record] as Shape;
      if (same[record] === -1) this.#stubs.push(record);
      if (shape.keyAt === -1 || same[record] === -1) continue;
      if (!index || shape.type !== type) index = this.#indexOf((type = shape.type));
      const key = this.#keyOf(record);
      index.records.push(record);
      if (typeof key === "number" && key > index.last) index.last = key;
      else index.isAscending = false;
    }
  }

  #byKey(index: Index): Map<unknown, number> {
    if (index.byKey) return index.byKey;
    const byKey = (index.byKey = new Map<unknown, number>());
    for (const record of index.records) {
      const key = this.#keyOf(record);
      const first = byKey.get(key);
      if (first === undefined) byKey.set(key, record);
      else {
        this.#tape.same[record] = first;
        this.#repeats.push(record);
      }
    }
    return byKey;
  }

  #matchStubs(): void {
    const { shapes } = this.#tape;
    const stubbed = new Set<ObjectType>();
    let type: ObjectType | undefined;
    let byKey: Map<unknown, number> | undefined;
    for (const stub of this.#stubs) {
      const shape = shapes[stub] as Shape;
      if (!byKey || shape.type !== type) {
        stubbed.add((type = shape.type));
        byKey = this.#byKey(this.#indexOf(type));
      }
      const key = this.#keyOf(stub);
      const match = byKey.get(key);
      this.#tape.same[stub] = match ?? stub;
      if (match !== undefined) continue;
      byKey.set(key, stub);
      this.alone.push(stub);
    }
    const types = [...this.#indexes.keys()];
    for (const one of stubbed) if (types.some((other) => other !== one && isKindOf(other, one))) throw GIVE_UP;
  }

  /** Gives up unless the repeat equals the first record, apart from relations that the repeat leaves out. */
  #compare(first: number, repeat: number): void {
    const { shapes, starts, values } = this.#tape;
    const [full, short] = [shapes[first] as Shape, shapes[repeat] as Shape];
    let next = 0;
    for (let at = 0; at < full.plans.length; at++) {
      const plan = full.plans[at] as Plan;
      if (plan.field === short.plans[next]?.field) {
        this.#compareValues(plan, values[(starts[first] as number) + at], values[(starts[repeat] as number) + next++]);
      } else if (plan.stubs === NO_STUBS) throw GIVE_UP;
    }
    if (next < short.plans.length) throw GIVE_UP;
  }

  #compareValues(plan: Plan, first: unknown, repeat: unknown): void {
    if (plan.kind === OBJECT && typeof first === "number" && typeof repeat === "number") {
      const { same, shapes, ids } = this.#tape;
      if (same[first] === same[repeat]) return;
      if (shapes[first]?.keyAt !== -1 || shapes[repeat]?.keyAt !== -1 || ids > 0) throw GIVE_UP;
      this.#compare(first, repeat);
      same[repeat] = same[first] as number;
    } else if (plan.kind === LIST && Array.isArray(first) && Array.isArray(repeat) && first.length === repeat.length) {
      for (let at = 0; at < first.length; at++) this.#compareValues(plan.item, first[at], repeat[at]);
    } else if (first !== repeat && !isSameLeaf(first, repeat)) throw GIVE_UP;
  }
}
