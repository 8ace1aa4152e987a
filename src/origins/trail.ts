import type ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import type { Part } from "../sinks/parts.js";
import type { Origin, Source } from "./origin.js";

/** An expression, with the calls that are open where it is met. */
export interface Bound {
  readonly node: ts.Expression;
  readonly scope: Scope | undefined;
  /** The part of it that is meant, as `*` is for the parameter of a `map` callback. */
  readonly path?: readonly string[];
  readonly waits?: Part["waits"];
}

/** A call of one of the project's functions that is being followed. */
export interface Scope {
  readonly owner: ts.SignatureDeclaration;
  readonly given: readonly (Bound | undefined)[];
  readonly receiver?: Bound;
  readonly outer: Scope | undefined;
}

/** What is asked of an expression on the way from a sink to where its value is made. */
export interface Trail extends Pick<Part, "path" | "waits" | "passes">, Pick<Source, "keys" | "replaced" | "copiedBy"> {
  readonly scope: Scope | undefined;
  /** The types that the expressions so far have claimed for the value. They count where a later one is `any`. */
  readonly claimed: () => readonly ts.Type[];
  /** The claim knows more than a later type would: it was narrowed, or is of a property. */
  readonly isSure?: boolean;
  /** The sources go straight to the rules. Otherwise they make up another origin, as the arguments of `save()` do. */
  readonly isSent?: boolean;
}

/** What the steps of a trace ask of the tracer. */
export interface Tracing {
  readonly analysis: Analysis;
  follow(node: ts.Expression, trail: Trail): Source[];
  /** Ends the trail. `origin` is that of the node's own value, whatever part of it the trail asks for. */
  end(node: ts.Node, trail: Trail, origin: Origin): Source[];
}

/**
 * A trail that asks for the whole of a value. It spells out every member because each step copies the trail,
 * and on Node 20 a spread that adds a member is eight times slower than one that replaces it.
 */
export function freshTrail(scope: Scope | undefined): Trail {
  return {
    path: [],
    keys: [],
    scope,
    claimed: () => [],
    waits: undefined,
    passes: undefined,
    replaced: undefined,
    copiedBy: undefined,
    isSure: false,
    isSent: false,
  };
}

export function followBound(tracing: Tracing, { node, scope, path = [], waits }: Bound, trail: Trail): Source[] {
  return tracing.follow(node, { ...trail, scope, path: [...path, ...trail.path], waits: waits ?? trail.waits });
}

export function scopeOf(owner: ts.Node, scope: Scope | undefined): Scope | undefined {
  return !scope || scope.owner === owner ? scope : scopeOf(owner, scope.outer);
}
