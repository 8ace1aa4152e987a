import type ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { remember } from "../shared/memo.js";
import { sinkFinder } from "./finder.js";
import { guardOf, type Wrap } from "./guard.js";

/** Every edit that `guard` makes in the files. Those of one node are innermost first. */
export function wrapsIn(analysis: Analysis, files: readonly ts.SourceFile[]): Wrap[] {
  if (!analysis.config.guard) return [];
  const finder = sinkFinder(analysis);
  const all = files.flatMap((file) => finder.sentWithin(file)).flatMap((sent) => guardOf(analysis, sent)?.wraps ?? []);
  // Several routes can share a handler, and several rows of the table an argument.
  const byNode = new Map<ts.Node, Map<string, Wrap>>();
  for (const wrap of all.toSorted((a, b) => Number(b.by === "declared") - Number(a.by === "declared"))) {
    const ofNode = remember(byNode, wrap.node, () => new Map<string, Wrap>());
    remember(ofNode, [wrap.by, ...(wrap.path ?? [])].join(), () => wrap);
  }
  return [...byNode.values()].flatMap((wraps) => [...wraps.values()]);
}
