import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { packageNameOf } from "../analysis/compiler/packages.js";
import { symbolAt, symbolOf } from "../analysis/compiler/symbols.js";
import { initializerOf } from "../analysis/libraries/support/literals.js";
import { cacheByOwner, remember } from "../shared/memo.js";
import { argumentsOf } from "./arguments.js";
import { sentByAssignment } from "./assignments.js";
import { audienceOfText } from "./audience.js";
import { calleesOf } from "./callees.js";
import { sentByExports } from "./exports.js";
import { sentByNest } from "./frameworks/nest.js";
import { sentByReact } from "./frameworks/react.js";
import { sentByHandlers, sentByRouteOptions, shapeOfReply } from "./handlers.js";
import { handlingOf } from "./handling.js";
import type { Sent } from "./sent.js";
import { JSON_COPY, NATIVE } from "./serializers.js";
import { type Call, declaredName, type Implemented, innermost, keyOf, labelOf, walk } from "./syntax.js";
import { CALL_SINKS, type CallSink, HANDLER_SINKS, type HandlerSink, JSON_STRINGIFY } from "./table.js";
import { type Flow, flowsOf, mayBeWrapper } from "./wrappers/flows.js";

/** Wrappers of wrappers are followed this far. */
const MAX_WRAPPERS = 16;
const ANY_ARGUMENT: Flow = { argument: 0, rest: true, serializer: NATIVE };
const { CallExpression, NewExpression, BinaryExpression, MethodDeclaration, ObjectLiteralExpression } = ts.SyntaxKind;
const MAY_SEND = new Set([CallExpression, NewExpression, BinaryExpression, MethodDeclaration, ObjectLiteralExpression]);

interface Rows {
  readonly calls: readonly CallSink[];
  readonly handlers: readonly HandlerSink[];
}

const finders = cacheByOwner<SinkFinder>();

/** The functions of the rules' `sinks` option. The transformer does not know them. */
export interface AddedSinks {
  readonly key: string;
  readonly has: (callee: ts.Symbol | undefined) => boolean;
}

export function sinkFinder(analysis: Analysis, added?: AddedSinks): SinkFinder {
  return finders(analysis, added?.key ?? "", () => new SinkFinder(analysis, added));
}

/** Finds the expressions that reach a serializer. */
class SinkFinder {
  readonly #analysis: Analysis;
  readonly #checker: ts.TypeChecker;
  readonly #added: AddedSinks | undefined;
  readonly #byFile = new Map<ts.SourceFile, readonly Sent[]>();
  readonly #rows = new Map<ts.Node, Rows>();
  readonly #flows = new Map<Implemented, readonly Flow[]>();
  /**
   * Results that are incomplete, because wrappers call each other in a circle. Keeping them would make reports depend
   * on the order of files.
   */
  readonly #incomplete = new Map<Implemented, readonly Flow[]>();
  #incompleteAnswers = 0;
  #depth = 0;

  constructor(analysis: Analysis, added: AddedSinks | undefined) {
    this.#analysis = analysis;
    this.#checker = analysis.checker;
    this.#added = added;
  }

  sentIn(file: ts.SourceFile): readonly Sent[] {
    return remember(this.#byFile, file, () => [
      ...this.sentWithin(file),
      ...sentByExports(this.#analysis, file),
      ...sentByReact(this.#analysis, file),
    ]);
  }

  /** Leaves out what `sentIn` finds by exports and by React's directives, none of which can be guarded. */
  sentWithin(root: ts.Node): Sent[] {
    const found: Sent[] = [];
    walk(root, (node) => {
      if (!MAY_SEND.has(node.kind)) return;
      if (ts.isCallExpression(node) || ts.isNewExpression(node)) found.push(...this.#sentByCall(node));
      else if (ts.isBinaryExpression(node)) found.push(...sentByAssignment(this.#analysis, node));
      else if (ts.isMethodDeclaration(node) && node.modifiers) found.push(...sentByNest(this.#analysis, node));
      else if (ts.isObjectLiteralExpression(node) && node.properties.some((member) => keyOf(member) === "handler"))
        found.push(...sentByRouteOptions(this.#analysis, node));
    });
    return found;
  }

  #sentByCall(call: Call): Sent[] {
    if (ts.isDecorator(call.parent) || !call.arguments?.some(mayHoldData)) return [];
    const known = this.#sentToKnown(call);
    if (!this.#added?.has(symbolAt(this.#checker, call.expression))) return known;
    return argumentsOf(call, ANY_ARGUMENT).map((sent) => {
      const same = known.find(({ node, path = [] }) => node === sent.node && path.join() === (sent.path ?? []).join());
      return same && !same.isShaped ? { ...sent, site: same.site } : sent;
    });
  }

  #sentToKnown(call: Call): Sent[] {
    const checker = this.#checker;
    const signature = checker.getResolvedSignature(call)?.declaration;
    if (!signature) return [];
    if (!signature.getSourceFile().isDeclarationFile) {
      const flows = calleesOf(this.#analysis, call, signature).flatMap((wrapper) => this.#flowsOf(wrapper));
      return flows.flatMap(({ isGuarded, ...flow }) =>
        argumentsOf(call, flow, isGuarded ? { kind: "wrapper" } : undefined),
      );
    }
    const { calls, handlers } = this.#rowsOf(call, signature);
    const shape = calls.length > 0 && packageNameOf(signature) === "fastify" ? shapeOfReply(checker, call) : {};
    return [
      ...calls.flatMap((row) => this.#sentToLibrary(call, row)).map((sent) => ({ ...sent, ...shape })),
      ...handlers.flatMap((row) => sentByHandlers(this.#analysis, call, row)),
    ];
  }

  #rowsOf({ expression: callee }: Call, signature: ts.Node): Rows {
    // The sockets of socket.io 2 have only the `emit` that they inherit from Node.
    const isInherited =
      ts.isPropertyAccessExpression(callee) && callee.name.text === "emit" && packageNameOf(signature) === "node";
    const subclass = isInherited
      ? symbolOf(this.#checker.getTypeAtLocation(callee.expression).getNonNullableType())?.declarations?.[0]
      : undefined;
    return remember(this.#rows, subclass ?? signature, () => {
      const home = packageNameOf(subclass ?? signature);
      const name = subclass ? `${declaredName(subclass)}.emit` : declaredName(signature);
      const matches = ({ packages, declared }: CallSink | HandlerSink): boolean =>
        packages.test(home) && declared.test(name);
      return { calls: CALL_SINKS.filter(matches), handlers: HANDLER_SINKS.filter(matches) };
    });
  }

  #sentToLibrary(call: Call, row: CallSink): Sent[] {
    const { argument, rest, readsGetters, isExpress, isGuarded } = row;
    const stringify = row === JSON_STRINGIFY && ts.isCallExpression(call) ? call : undefined;
    const isCopy = stringify && ts.isCallExpression(call.parent) && labelOf(call.parent) === "JSON.parse()";
    const handling = handlingOf(this.#analysis, isCopy ? { ...row, serializer: JSON_COPY } : row, call);
    const audience =
      (stringify ?? handling.serializer.isGenerated) ? audienceOfText(this.#checker, call) : row.audience;
    const flow = { argument, rest, isShaped: isSilenced(this.#checker, call, row), ...handling, audience };
    const site = isGuarded ? ({ kind: "argument", readsGetters, isExpress } as const) : undefined;
    return argumentsOf(call, flow, site).map((sent) => ({ stringify, ...sent }));
  }

  #flowsOf(wrapper: Implemented): readonly Flow[] {
    const known = this.#flows.get(wrapper);
    if (known) return known;
    const incomplete = this.#incomplete.get(wrapper) ?? (this.#depth < MAX_WRAPPERS ? undefined : []);
    if (incomplete) {
      this.#incompleteAnswers++;
      return incomplete;
    }
    const incompleteAnswers = this.#incompleteAnswers;
    this.#incomplete.set(wrapper, []);
    this.#depth++;
    const sends = mayBeWrapper(this.#checker, wrapper) ? this.sentWithin(wrapper.body) : [];
    this.#depth--;
    const flows = [
      ...new Map(flowsOf(this.#analysis, wrapper, sends).map((flow) => [JSON.stringify(flow), flow])).values(),
    ];
    (this.#depth === 0 || this.#incompleteAnswers === incompleteAnswers ? this.#flows : this.#incomplete).set(
      wrapper,
      flows,
    );
    if (this.#depth === 0) this.#incomplete.clear();
    return flows;
  }
}

function mayHoldData(argument: ts.Expression): boolean {
  return !ts.isStringLiteralLike(argument) && !ts.isNumericLiteral(argument) && !ts.isTemplateExpression(argument);
}

function isSilenced(checker: ts.TypeChecker, call: Call, { argument, replacer, unless }: CallSink): boolean {
  if (unless)
    return (
      call.arguments?.slice(argument + 1).some((one) => unless.test(initializerOf(checker, one).getText())) ?? false
    );
  const given = replacer === undefined ? undefined : call.arguments?.[replacer];
  return (
    given !== undefined &&
    !(checker.getTypeAtLocation(innermost(given)).flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined))
  );
}
