import ts from "typescript";
import { initializerOf } from "../analysis/libraries/support/literals.js";
import { isText, option } from "../analysis/libraries/support/queries.js";
import { isInstalled } from "../analysis/compiler/packages.js";
import { calleesOf } from "../sinks/implementations.js";
import { filterOfClass } from "../sinks/class-filter.js";
import { CLASS_TRANSFORMER, GENERATED, NATIVE, type Serializer, STRUCTURED_CLONE } from "../sinks/serializers.js";
import { type Call, core, functionOf, type Implemented, methodOf, receiverOf, returnedBy } from "../sinks/syntax.js";
import { built } from "./built.js";
import { copiedInto, followNew, piecesOf } from "./instances.js";
import { loaded, selected } from "./loaded.js";
import { type MakerRow, makersOf } from "./makers.js";
import { COPIED, FETCHED, isPlain, type Origin, PARSED, type Source, uniform, UNKNOWN } from "./origin.js";
import { literalOf, queryCallsOf } from "./query-calls.js";
import { type Bound, type Scope, scopeOf, type Tracing, type Trail } from "./trail.js";

/** Follows a call into the project's own function, or to what a library is known to give. */
export function followCall(tracing: Tracing, call: Call, trail: Trail): Source[] | undefined {
  const { checker, program } = tracing.analysis;
  const resolved = checker.getResolvedSignature(call);
  const result = resolved?.getReturnType();
  // Whatever it will give, a promise that nobody waits for is what is sent.
  const isPending = result?.getProperty("then") !== undefined;
  if (!result || (isPending && !trail.waits)) return undefined;

  const signature = resolved?.declaration;
  const isSet = (name: string): boolean =>
    call.arguments?.some((one) => option(literalOf(checker, one, trail.scope), name) === true) ?? false;
  const row = signature && makersOf(signature).find((one) => !one.option || isSet(one.option));
  if (row) return STEPS[row.gives]({ tracing, call, trail, row });
  if (ts.isNewExpression(call)) return followNew(tracing, call, trail);
  const callees = signature ? calleesOf(tracing.analysis, call, signature) : [];
  if (callees.length > 0) {
    const bind = (node: ts.Expression | undefined): Bound | undefined => node && { node, scope: trail.scope };
    const given = call.arguments.some(ts.isSpreadElement) ? [] : call.arguments.map(bind);
    return enterEach(tracing, callees, { given, receiver: bind(receiverOf(call)) }, trail);
  }
  // An SDK has parsed its answer from text.
  const file = signature?.getSourceFile();
  const isFetched = isPending && file && isInstalled(file.fileName) && !program.isSourceFileDefaultLibrary(file);
  return isFetched ? tracing.end(call, trail, FETCHED) : undefined;
}

function enterEach(
  tracing: Tracing,
  owners: readonly Implemented[],
  call: Pick<Scope, "given" | "receiver">,
  trail: Trail,
): Source[] | undefined {
  const isOpaque = (owner: Implemented): boolean =>
    !!owner.asteriskToken ||
    returnedBy(owner).length === 0 ||
    (!trail.waits && (ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Async) !== 0);
  if (owners.length === 0 || owners.every(isOpaque)) return undefined;
  // What a recursive call gives, the outer one gives too.
  return owners
    .filter((owner) => !isOpaque(owner) && !scopeOf(owner, trail.scope))
    .flatMap((owner) =>
      returnedBy(owner).flatMap((node) =>
        tracing.follow(node, { ...trail, scope: { owner, outer: trail.scope, ...call } }),
      ),
    );
}

interface Step {
  readonly tracing: Tracing;
  readonly call: Call;
  readonly trail: Trail;
  readonly row: MakerRow;
}

function onTo({ tracing, trail }: Step, node: ts.Expression | undefined, more?: Partial<Trail>): Source[] | undefined {
  return node && tracing.follow(node, { ...trail, ...more });
}

/** The copy holds no secret of its own, so the original is followed too, for what the copier lets through. */
function copyOf(step: Step, original: ts.Expression | undefined, copier: Serializer, copy: Origin): Source[] {
  const { tracing, call, trail } = step;
  const more = {
    copiedBy: trail.copiedBy?.isGenerated ? trail.copiedBy : copier,
    claimed: () => [],
    isSure: false,
    waits: undefined,
  };
  return [...tracing.end(call, trail, copy), ...(onTo(step, original, more) ?? [])];
}

/** The entity of `user.toJSON()`, `wrap(user).toObject()` or `serialize(user)`. */
function copied(call: Call): ts.Expression | undefined {
  const receiver = receiverOf(call);
  if (!receiver) return call.arguments?.[0];
  return ts.isCallExpression(receiver) && receiver.expression.getText() === "wrap" ? receiver.arguments[0] : receiver;
}

function callback(
  { tracing, call, trail }: Step,
  given: Bound | undefined,
  more?: Partial<Trail>,
): Source[] | undefined {
  const owners = call.arguments?.flatMap((one) => functionOf(tracing.analysis.checker, one) ?? []) ?? [];
  const [first, ...others] = owners;
  const sources = first && enterEach(tracing, [first], { given: [given] }, { ...trail, ...more });
  // The second callback of `then` gets an error.
  return sources && [...sources, ...(enterEach(tracing, others, { given: [] }, { ...trail, ...more }) ?? [])];
}

function entityFrom({ tracing, call, trail, row }: Step): Source[] {
  const receiver = receiverOf(call);
  // `user.save()` of an active record.
  const nodes = call.arguments?.length || !receiver ? (call.arguments ?? []) : row.gives === "saved" ? [receiver] : [];
  const pieces = piecesOf(tracing, nodes, trail);
  const [first] = pieces;
  const isGivenPlain =
    row.gives === "saved" && !!first && (first.keys.length > 0 || !!first.replaced || isPlain(first.origin));
  const madeBy = row.library ? call : first?.origin.madeBy;
  if (!row.library && first?.origin.kind === "unknown" && !ts.isNewExpression(first.node))
    return tracing.end(call, trail, UNKNOWN);
  return tracing.end(call, trail, built(pieces, { madeBy, form: isGivenPlain ? "plain" : undefined }));
}

const STEPS: Record<MakerRow["gives"], (step: Step) => Source[] | undefined> = {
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
  parsed(step) {
    const text = step.call.arguments?.[0] && initializerOf(step.tracing.analysis.checker, step.call.arguments[0]);
    const isRoundTrip =
      text &&
      ts.isCallExpression(text) &&
      text.expression.getText() === "JSON.stringify" &&
      text.arguments.length === 1;
    return copyOf(step, isRoundTrip ? text.arguments[0] : undefined, NATIVE, PARSED);
  },
  written: (step) => copyOf(step, copied(step.call), NATIVE, step.row.isJson ? PARSED : COPIED),
  fields: (step) => copyOf(step, copied(step.call), STRUCTURED_CLONE, COPIED),
  exposed: (step) =>
    copyOf(step, step.call.arguments?.length === 1 ? step.call.arguments[0] : undefined, CLASS_TRANSFORMER, COPIED),
  generated(step) {
    // It writes the type that it is called with, whatever else the value holds.
    const { tracing, call, trail } = step;
    const [value] = call.arguments ?? [];
    const type = call.typeArguments?.[0] ?? value;
    const claimed = (): ts.Type[] =>
      type && trail.path.length === 0 ? [tracing.analysis.checker.getTypeAtLocation(type)] : [];
    const origin =
      value && !ts.isObjectLiteralExpression(core(value))
        ? onTo(step, value, { copiedBy: GENERATED, claimed, isSure: true })
        : call.typeArguments
          ? []
          : onTo(step, value, { copiedBy: GENERATED, claimed: () => [] });
    return origin ?? [];
  },
  retyped(step) {
    const { tracing, call, trail } = step;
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
  same: (step) => onTo(step, receiverOf(step.call), { isSure: true }),
  argument: (step) => onTo(step, step.call.arguments?.[0], { claimed: () => [] }),
  element: (step) => onTo(step, receiverOf(step.call), { path: ["*", ...step.trail.path], isSure: true }),
  settled(step) {
    const { call, trail } = step;
    const isList = methodOf(call) === "all" && trail.path.length === 0;
    const elements = (): ts.Type[] => trail.claimed().flatMap((type) => type.getNumberIndexType() ?? []);
    return onTo(step, call.arguments?.[0], {
      waits: methodOf(call) ? "promise" : "observable",
      ...(isList && { path: ["*"], claimed: elements }),
    });
  },
  mapped(step) {
    const { call, trail } = step;
    const [first, ...rest] = trail.path;
    const list = receiverOf(call);
    if (!list || (first !== undefined && first !== "*" && !/^\d+$/.test(first))) return undefined;
    const elements = (): ts.Type[] => trail.claimed().flatMap((type) => type.getNumberIndexType() ?? []);
    const more =
      first === undefined
        ? { claimed: elements, waits: undefined, passes: undefined, replaced: undefined }
        : { path: rest };
    return callback(step, { node: list, scope: trail.scope, path: ["*"] }, more);
  },
  then(step) {
    const node = receiverOf(step.call);
    if (methodOf(step.call) === "catch") return onTo(step, node);
    return node && callback(step, { node, scope: step.trail.scope, waits: "promise" });
  },
  called: (step) => callback(step, undefined),
  proxy: ({ tracing, call, trail }) =>
    tracing.end(call, trail, uniform({ kind: "unknown", madeBy: call, canLoop: true, form: "proxy" })),
};
