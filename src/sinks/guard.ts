import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { isReplacedStringify } from "../analysis/calls/replaced-stringify.js";
import { isOwnSource } from "../analysis/compiler/symbols.js";
import type { TypeId } from "../model/types.js";
import { remember } from "../shared/memo.js";
import { type SiteTypes, typesAt } from "./guard-types/site-types.js";
import { typeContentsOf } from "./guard-types/type-contents.js";
import type { Part } from "./parts.js";
import type { Sent, Site } from "./sent.js";
import type { Serializer } from "./serializers.js";

/* Whether a value is guarded. The transformer makes the edits that this gives, and lint relies on the same answer. */

/** A call of the runtime that goes around a node. */
export interface Wrap extends Pick<Site, "node" | "path"> {
  readonly by: "guard" | "guardAt" | "guardResult" | "guardLater" | "guardExpress" | "declared";
  readonly type: TypeId;
  readonly passesErrors?: boolean;
  readonly keepsGetters?: boolean;
}

export interface Guard extends Pick<SiteTypes, "untyped"> {
  /** Innermost first. Empty if the value is guarded further on, as inside a wrapper, and needs no note of its type. */
  readonly wraps: readonly Wrap[];
}

const GUARDS = { argument: "guard", assignment: "guardLater", handler: "guardResult" } as const;
const guards = new WeakMap<Site, Guard | undefined>();

export function guardOf(analysis: Analysis, sent: Sent): Guard | undefined {
  const { site } = sent;
  if (!analysis.config.guard || !site || !isOwnSource(analysis.program, site.node.getSourceFile())) return undefined;
  return remember(guards, site, () => decide(analysis, sent, site));
}

function decide(analysis: Analysis, { stringify, isShaped }: Sent, site: Site): Guard | undefined {
  const { kind, node, path = [], passes, readsGetters } = site;
  const { root, notes, untyped, all } = typesAt(analysis, site);
  const declared = notes.map((note): Wrap => ({ ...note, by: "declared" }));
  if (kind === "route" || kind === "wrapper" || (stringify && isReplacedStringify(analysis, stringify)))
    return { wraps: declared, untyped };

  const contents = typeContentsOf(analysis);
  // A replacer or a schema may well cope with loops by itself, so only a tag is a reason to step in before it.
  if (!all.some((id) => contents.hasTag(id) || (!isShaped && contents.hasUnknown(id)))) return undefined;
  const wrap: Wrap = {
    node,
    by: path.length > 0 ? "guardAt" : site.isExpress && isSoleBody(node) ? "guardExpress" : GUARDS[kind],
    type: root ?? analysis.idOf(analysis.checker.getAnyType()),
    path,
    passesErrors: passes?.includes("error"),
    // Copying getters takes time, so it is done only if a schema is in sight, or if the type may have one for a schema
    // that a hook adds.
    keepsGetters: readsGetters && (!!isShaped || all.some((id) => contents.hasGetter(id) || contents.hasUnknown(id))),
  };
  return { wraps: [...declared, wrap], untyped };
}

/** Whether the argument is the `body` of a plain `res.json(body)` or `res.send(body)`. */
function isSoleBody({ parent: call }: ts.Node): boolean {
  if (!ts.isCallExpression(call) || call.arguments.length > 1 || ts.isOptionalChain(call)) return false;
  const callee = call.expression;
  return (
    ts.isPropertyAccessExpression(callee) &&
    callee.expression.kind !== ts.SyntaxKind.SuperKeyword &&
    ["json", "send"].includes(callee.name.text)
  );
}

/** The serializer that a part of a sent value meets, once the transformer has done its work. */
export function serializerOf(analysis: Analysis, sent: Sent, part: Part): Serializer {
  const { serializer, site } = sent;
  const guard = guardOf(analysis, sent);
  // Without our interceptor, nothing reads the type that is noted on a route.
  if (!guard || (site?.kind === "route" && !serializer.standsIn)) return serializer;
  const standsIn = guard.untyped.has(part.node) ? "instances" : "types";
  return { ...serializer, name: `${serializer.name} ${standsIn}`, standsIn };
}

/** Whether a tag on the type of the value is all that it takes to have it guarded. */
export function isGuardable({ config, program }: Analysis, { site, serializer }: Sent): boolean {
  if (!config.guard || !site || !isOwnSource(program, site.node.getSourceFile())) return false;
  return site.kind !== "route" || serializer.standsIn !== undefined;
}
