import type ts from "typescript";
import type { Analysis } from "../src/analysis/analysis.js";
import { UNKNOWN } from "../src/origins/origin.js";
import { cacheByOwner, remember } from "../src/shared/memo.js";
import { sinkFinder } from "../src/sinks/finder.js";
import type { Sent } from "../src/sinks/sent.js";
import type { Check, CheckOptions, Fault } from "./inspect/fault.js";
import { type Lens, lensOf } from "./inspect/serializer-lens.js";
import { matchesSome, type Specifier } from "./specifiers.js";
import { type SentValue, type Topic, valuesOf } from "./values.js";

export interface Options extends CheckOptions {
  readonly sinks?: readonly Specifier[];
  readonly allow?: readonly Specifier[];
}

/** A rule that is switched on, with its options. */
export interface ActiveRule<Id extends string = string> {
  readonly topic: Topic;
  readonly check: Check<Id>;
  readonly options: Options;
}

/** A value that reaches a sink and has a fault. */
export interface Finding<Id extends string = string> extends SentValue {
  readonly sent: Sent;
  readonly lens: Lens;
  readonly fault: Fault<Id>;
}

const faults = cacheByOwner<Fault | undefined>();

/** The findings of a file, grouped by the sent expression that they are part of. */
export function findingsIn<Id extends string>(
  analysis: Analysis,
  file: ts.SourceFile,
  { topic, check, options }: ActiveRule<Id>,
): Finding<Id>[][] {
  const { sinks = [], allow = [], strict } = options;
  const added =
    sinks.length > 0
      ? { key: JSON.stringify(sinks), has: (callee?: ts.Symbol) => matchesSome(analysis, callee, sinks) }
      : undefined;
  const sends = sinkFinder(analysis, added).sentIn(file);
  const groups = new Map<ts.Node, Finding<Id>[]>();
  for (const sent of sends) {
    if (topic === "losses" && sent.converts) continue;
    for (const one of valuesOf(analysis, sent)) {
      const { value, root, serializer, topics } = one;
      if (topics?.includes(topic) === false || (serializer.isGenerated && topic !== "secrets" && topic !== "losses"))
        continue;
      const lens = lensOf(analysis, serializer, allow);
      const run = (): Fault | undefined => check(lens, root, options, value);
      lens.resetBudget();
      // If nothing is known of the origin, these two rules go by the type alone, so their long search runs once for
      // each type.
      const isShared = value.origin === UNKNOWN && (topic === "entities" || topic === "cycles");
      const key = isShared && [topic, value.isWhole, strict, root].join();
      const fault = (key ? faults(lens, key, run) : run()) as Fault<Id> | undefined;
      // The compiler reports what generated code would lose, except for a promise given to a replaced `JSON.stringify`.
      if (!fault || (serializer.isGenerated && topic === "losses" && !(sent.stringify && fault.fix === "await")))
        continue;
      remember(groups, sent.node, () => []).push({ ...one, sent, lens, fault });
    }
  }
  return [...groups.values()];
}
