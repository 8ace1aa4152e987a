import ts from "typescript";
import { isInstalled } from "../analysis/compiler/packages.js";
import { initializerOf } from "../analysis/libraries/support/literals.js";
import { isText, option } from "../analysis/libraries/support/queries.js";
import { calleesOf } from "../sinks/callees.js";
import { filterOfClass } from "../sinks/frameworks/class-filter.js";
import { CLASS_TRANSFORMER, GENERATED, NATIVE, type Serializer, STRUCTURED_CLONE } from "../sinks/serializers.js";
import {
  type Call,
  functionOf,
  type Implemented,
  innermost,
  methodOf,
  receiverOf,
  returnedBy,
} from "../sinks/syntax.js";
import { built } from "./built.js";
import { copiedInto, followArguments, followNew } from "./instances.js";
import { loaded, selected } from "./loaded.js";
import { type MakerRow, makersOf } from "./makers.js";
import { COPIED, FETCHED, isPlain, type Origin, PARSED, type TracedValue, uniform, UNKNOWN } from "./origin.js";
import { literalOf, queryCallsOf } from "./query-calls.js";
import { elementTypesOf, type Scope, type ScopedExpression, scopeOf, type Tracing, type Trail } from "./trail.js";

/** Follows a call into the project's own function, or to what a library is known to give. */
export function followCall(tracing: Tracing, call: Call, trail: Trail): TracedValue[] | undefined {
  const { checker, program } = tracing.analysis;
  const resolved = checker.getResolvedSignature(call);
  const result = resolved?.getReturnType();
  // If nobody awaits the promise, the promise itself is sent.
  const isPending = result?.getProperty("then") !== undefined;
  if (!result || (isPending && !trail.waits)) return undefined;

  const signature = resolved?.declaration;
  const isSet = (name: string): boolean =>
    call.arguments?.some((one) => option(literalOf(checker, one, trail.scope), name) === true) ?? false;
  const row = signature && makersOf(signature).find((one) => !one.option || isSet(one.option));
  if (row) return FOLLOW_MAKER[row.gives]({ tracing, call, trail, row });
  if (ts.isNewExpression(call)) return followNew(tracing, call, trail);
  const callees = signature ? calleesOf(tracing.analysis, call, signature) : [];
  if (callees.length > 0) {
    const bind = (node: ts.Expression | undefined): ScopedExpression | undefined =>
      node && { node, scope: trail.scope };
    const given = call.arguments.some(ts.isSpreadElement) ? [] : call.arguments.map(bind);
    return enterEach(tracing, callees, { given, receiver: bind(receiverOf(call)) }, trail);
  }
  // The result of a library's asynchronous call was probably parsed from a response.
  const file = signature?.getSourceFile();
  const isFetched = isPending && file && isInstalled(file.fileName) && !program.isSourceFileDefaultLibrary(file);
  return isFetched ? tracing.end(call, trail, FETCHED) : undefined;
}

function enterEach(
  tracing: Tracing,
  owners: readonly Implemented[],
  call: Pick<Scope, "given" | "receiver">,
  trail: Trail,
): TracedValue[] | undefined {
  const isOpaque = (owner: Implemented): boolean =>
    !!owner.asteriskToken ||
    returnedBy(owner).length === 0 ||
    (!trail.waits && (ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Async) !== 0);
  if (owners.length === 0 || owners.every(isOpaque)) return undefined;
  // A recursive call is skipped: it returns nothing that the outer call does not.
  return owners
    .filter((owner) => !isOpaque(owner) && !scopeOf(owner, trail.scope))
    .flatMap((owner) =>
      returnedBy(owner).flatMap((node) =>
        tracing.follow(node, { ...trail, scope: { owner, outer: trail.scope, ...call } }),
      ),
    );
}

interface MakerCall {
  readonly tracing: Tracing;
  readonly call: Call;
  readonly trail: Trail;
  readonly row: MakerRow;
}

function followOn(
  { tracing, trail }: MakerCall,
  node: ts.Expression | undefined,
  more?: Partial<Trail>,
): TracedValue[] | undefined {
  return node && tracing.follow(node, { ...trail, ...more });
}

/** Ends the trail at the copy, and follows the original too, since the copy keeps its secrets. */
function copyOf(
  maker: MakerCall,
  original: ts.Expression | undefined,
  copier: Serializer,
  copy: Origin,
): TracedValue[] {
  const { tracing, call, trail } = maker;
  const more = {
    copiedBy: trail.copiedBy?.isGenerated ? trail.copiedBy : copier,
    knownTypes: () => [],
    trustsKnownTypes: false,
    waits: undefined,
  };
  return [...tracing.end(call, trail, copy), ...(followOn(maker, original, more) ?? [])];
}

/** The entity of `user.toJSON()`, `wrap(user).toObject()` or `serialize(user)`. */
function originalOf(call: Call): ts.Expression | undefined {
  const receiver = receiverOf(call);
  if (!receiver) return call.arguments?.[0];
  return ts.isCallExpression(receiver) && receiver.expression.getText() === "wrap" ? receiver.arguments[0] : receiver;
}

function followCallbacks(
  { tracing, call, trail }: MakerCall,
  given: ScopedExpression | undefined,
  more?: Partial<Trail>,
): TracedValue[] | undefined {
  const owners = call.arguments?.flatMap((one) => functionOf(tracing.analysis.checker, one) ?? []) ?? [];
  const [first, ...others] = owners;
  const allTraced = first && enterEach(tracing, [first], { given: [given] }, { ...trail, ...more });
  // The second callback of `then` gets an error.
  return allTraced && [...allTraced, ...(enterEach(tracing, others, { given: [] }, { ...trail, ...more }) ?? [])];
}

function entityFrom({ tracing, call, trail, row }: MakerCall): TracedValue[] {
  const receiver = receiverOf(call);
  // `user.save()` of an active record.
  const nodes = call.arguments?.length || !receiver ? (call.arguments ?? []) : row.gives === "saved" ? [receiver] : [];
  const pieces = followArguments(tracing, nodes, trail);
  const [first] = pieces;
  const isGivenPlain =
    row.gives === "saved" && !!first && (first.keys.length > 0 || !!first.replaced || isPlain(first.origin));
  const madeBy = row.library ? call : first?.origin.madeBy;
  if (!row.library && first?.origin.kind === "unknown" && !ts.isNewExpression(first.node))
    return tracing.end(call, trail, UNKNOWN);
  return tracing.end(call, trail, built(pieces, { madeBy, form: isGivenPlain ? "plain" : undefined }));
}

const FOLLOW_MAKER: Record<MakerRow["gives"], (maker: MakerCall) => TracedValue[] | undefined> = {
  loaded({ tracing, call, trail, row }) {
    const loading = row.library?.readQuery?.(queryCallsOf(tracing.analysis.checker, call, trail.scope));
    // The type of a plain row says just what it holds.
    return tracing.end(
      call,
      trail,
      loading ? loaded(call, loading) : uniform({ kind: "loaded", madeBy: call, canLoop: false }),
    );
  },
  selected({ tracing, call, trail }) {
    const given = queryCallsOf(tracing.analysis.checker, call, trail.scope).flatMap(({ args: [first] }) => [
      first,
      option(first, "text"),
      option(first, "sql"),
    ]);
    return tracing.end(
      call,
      trail,
      selected(
        call,
        given.filter(isText).find((text) => /\b(select|insert|update|delete)\b/i.test(text)),
      ),
    );
  },
  built: entityFrom,
  saved: entityFrom,
  parsed(maker) {
    const text = maker.call.arguments?.[0] && initializerOf(maker.tracing.analysis.checker, maker.call.arguments[0]);
    const isRoundTrip =
      text &&
      ts.isCallExpression(text) &&
      text.expression.getText() === "JSON.stringify" &&
      text.arguments.length === 1;
    return copyOf(maker, isRoundTrip ? text.arguments[0] : undefined, NATIVE, PARSED);
  },
  written: (maker) => copyOf(maker, originalOf(maker.call), NATIVE, maker.row.isJson ? PARSED : COPIED),
  fields: (maker) => copyOf(maker, originalOf(maker.call), STRUCTURED_CLONE, COPIED),
  exposed: (maker) =>
    copyOf(maker, maker.call.arguments?.length === 1 ? maker.call.arguments[0] : undefined, CLASS_TRANSFORMER, COPIED),
  generated(maker) {
    // `toPlain` writes only the type that it is called with, whatever else the value holds.
    const { tracing, call, trail } = maker;
    const [value] = call.arguments ?? [];
    const type = call.typeArguments?.[0] ?? value;
    const knownTypes = (): ts.Type[] =>
      type && trail.path.length === 0 ? [tracing.analysis.checker.getTypeAtLocation(type)] : [];
    const origin =
      value && !ts.isObjectLiteralExpression(innermost(value))
        ? followOn(maker, value, { copiedBy: GENERATED, knownTypes, trustsKnownTypes: true })
        : call.typeArguments
          ? []
          : followOn(maker, value, { copiedBy: GENERATED, knownTypes: () => [] });
    return origin ?? [];
  },
  retyped(maker) {
    const { tracing, call, trail } = maker;
    const { checker } = tracing.analysis;
    const [target, value, options] = call.arguments ?? [];
    const filter =
      target &&
      filterOfClass(
        checker,
        checker.getTypeAtLocation(target),
        options ? initializerOf(checker, options).getText() : "",
      );
    if (!filter?.isOpen || trail.path.some((one) => one !== "*")) return tracing.end(call, trail, COPIED);
    return value && copiedInto(tracing, value, filter, trail);
  },
  same: (maker) => followOn(maker, receiverOf(maker.call), { trustsKnownTypes: true }),
  argument: (maker) => followOn(maker, maker.call.arguments?.[0], { knownTypes: () => [] }),
  element: (maker) =>
    followOn(maker, receiverOf(maker.call), { path: ["*", ...maker.trail.path], trustsKnownTypes: true }),
  settled(maker) {
    const { call, trail } = maker;
    const isList = methodOf(call) === "all" && trail.path.length === 0;
    return followOn(maker, call.arguments?.[0], {
      waits: methodOf(call) ? "promise" : "observable",
      ...(isList && { path: ["*"], knownTypes: elementTypesOf(trail) }),
    });
  },
  mapped(maker) {
    const { call, trail } = maker;
    const [first, ...rest] = trail.path;
    const list = receiverOf(call);
    if (!list || (first !== undefined && first !== "*" && !/^\d+$/.test(first))) return undefined;
    const more =
      first === undefined
        ? { knownTypes: elementTypesOf(trail), waits: undefined, passes: undefined, replaced: undefined }
        : { path: rest };
    return followCallbacks(maker, { node: list, scope: trail.scope, path: ["*"] }, more);
  },
  then(maker) {
    const node = receiverOf(maker.call);
    if (methodOf(maker.call) === "catch") return followOn(maker, node);
    return node && followCallbacks(maker, { node, scope: maker.trail.scope, waits: "promise" });
  },
  called: (maker) => followCallbacks(maker, undefined),
  proxy: ({ tracing, call, trail }) =>
    tracing.end(call, trail, uniform({ kind: "unknown", madeBy: call, canLoop: true, form: "proxy" })),
};
