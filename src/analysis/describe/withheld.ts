import type ts from "typescript";
import type { FieldModel } from "../../model/types.js";
import type { Context } from "./context.js";
import { askLibraries } from "../libraries/index.js";
import type { MemberFacts } from "../libraries/library.js";
import { isPicked } from "../compiler/members.js";
import type { Options } from "../tags/options.js";

/*
 * Decides from types alone whether a field may be sent and read. Lint and generated code both use this answer.
 * src/runtime/withheld adds what only a value can tell.
 */

export interface Member {
  readonly owner: ts.Type;
  readonly symbol: ts.Symbol;
  /** Nearest first. */
  readonly declarations: readonly ts.Declaration[];
  readonly storage: FieldModel["storage"];
  readonly options: Options;
  readonly facts: MemberFacts;
  readonly isOptIn: boolean;
}

export interface Verdict extends Pick<FieldModel, "excluded" | "screened"> {
  /** It is read, and never sent. */
  readonly isInputOnly: boolean;
}

export function verdictOn({ checker }: Context, member: Member): Verdict {
  const { owner, symbol, declarations, storage, options, facts, isOptIn } = member;
  const { screened, withheld } = askLibraries((library) => library.screen?.(checker, owner, declarations)) ?? {};
  const verdict = (excluded: FieldModel["excluded"], isInputOnly = options.has("input-only")): Verdict => ({
    excluded,
    screened,
    isInputOnly,
  });
  if (options.has("ignore")) return verdict("ignored");
  if (options.has("include")) return verdict(undefined);

  const picked = (): boolean => isPicked(checker, owner, symbol);
  const isRead = options.has("input-only") || (facts.isPickable === true && picked());
  if (facts.hidden && !isRead) return verdict("hidden");
  const isOffered = storage === "getter" ? facts.role !== undefined || picked() : storage !== "private";
  if (!isOffered || isOptIn) return verdict("not-included");
  if (!withheld) return verdict(undefined, isRead);
  const canBeRead = storage !== "getter" && !options.has("output-only");
  return canBeRead && (isRead || withheld === "output" || picked()) ? verdict(undefined, true) : verdict("withheld");
}
