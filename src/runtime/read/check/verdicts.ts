import { remember } from "../../../shared/memo.js";
import type { Type } from "../../descriptors.js";
import type { Node } from "../document/tree.js";
import type { Mismatch } from "../draft.js";
import type { Stubs } from "../expect/layout.js";

/** Each node is tried as each type once at most, which keeps nested unions linear. */
export class Verdicts {
  readonly #byStubs: Partial<Record<Stubs, Map<Type, Map<Node, number | Mismatch>>>> = {};

  of(type: Type, stubs: Stubs): Map<Node, number | Mismatch> {
    const byType = (this.#byStubs[stubs] ??= new Map<Type, Map<Node, number | Mismatch>>());
    return remember(byType, type, () => new Map<Node, number | Mismatch>());
  }
}
