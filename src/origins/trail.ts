import type ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import type { Part } from "../sinks/parts.js";
import type { Origin, TracedValue } from "./origin.js";

/** An expression, with the calls that were entered to reach it. */
export interface ScopedExpression {
  readonly node: ts.Expression;
  readonly scope: Scope | undefined;
  /** The member of it that is meant. The parameter of a `map` callback is the list with the path `*`. */
  readonly path?: readonly string[];
  readonly waits?: Part["waits"];
}

/** A call of one of the project's functions that is being followed. */
export interface Scope {
  readonly owner: ts.SignatureDeclaration;
  readonly given: readonly (ScopedExpression | undefined)[];
  readonly receiver?: ScopedExpression;
  readonly outer: Scope | undefined;
}

/**
 * The state of a trace on its way from a sink to where the value is made. For `res.json(load().user)`, the call
 * `load()` is followed with the path `user`.
 */
export interface Trail
  extends Pick<Part, "path" | "waits" | "passes">, Pick<TracedValue, "keys" | "replaced" | "copiedBy"> {
  readonly scope: Scope | undefined;
  /** The types that the value has nearer to the sink. They are used if the trail ends at an `any`. */
  readonly knownTypes: () => readonly ts.Type[];
  /** Those types win over any found further on: they were narrowed, or belong to a property. */
  readonly trustsKnownTypes?: boolean;
  /**
   * The traced values go straight to the rules. Otherwise they make up another origin, as the arguments of `save()` do.
   */
  readonly isSent?: boolean;
}

/** What the steps of a trace ask of the tracer. */
export interface Tracing {
  readonly analysis: Analysis;
  follow(node: ts.Expression, trail: Trail): TracedValue[];
  /** Ends the trail. `origin` is that of the node as a whole; the trail's path is applied to it. */
  end(node: ts.Node, trail: Trail, origin: Origin): TracedValue[];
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
    knownTypes: () => [],
    waits: undefined,
    passes: undefined,
    replaced: undefined,
    copiedBy: undefined,
    trustsKnownTypes: false,
    isSent: false,
  };
}

export function followScoped(
  tracing: Tracing,
  { node, scope, path = [], waits }: ScopedExpression,
  trail: Trail,
): TracedValue[] {
  return tracing.follow(node, { ...trail, scope, path: [...path, ...trail.path], waits: waits ?? trail.waits });
}

export function scopeOf(owner: ts.Node, scope: Scope | undefined): Scope | undefined {
  return !scope || scope.owner === owner ? scope : scopeOf(owner, scope.outer);
}

/** The known types of the elements, where the trail's value is a list. */
export function elementTypesOf(trail: Trail): Trail["knownTypes"] {
  return () => trail.knownTypes().flatMap((type) => type.getNumberIndexType() ?? []);
}
