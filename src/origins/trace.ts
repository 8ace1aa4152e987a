import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { DATA_PROPERTIES, ormManaging } from "../analysis/libraries/index.js";
import { type Part, split, typesOf } from "../sinks/parts.js";
import { STRUCTURED_CLONE } from "../sinks/serializers.js";
import { innermost, ownType, skipParentheses } from "../sinks/syntax.js";
import { isVague } from "../sinks/wrappers/flows.js";
import { followCall } from "./calls.js";
import { isCredential } from "./credentials.js";
import { parsedPropertyIn } from "./makers.js";
import { COPIED, FETCHED, HANDED_OVER, type Origin, PARSED, type TracedValue, UNKNOWN } from "./origin.js";
import { elementTypesOf, freshTrail, type Tracing, type Trail } from "./trail.js";
import { followName } from "./variables.js";

/** How many expressions one sent value may be followed through. What lies beyond is of unknown origin. */
const MAX_STEPS = 1_000;
const MAX_DEPTH = 60;

const { StringLike, NumberLike, BooleanLike, BigIntLike, Null, VoidLike, Never } = ts.TypeFlags;
const JSON_LEAF = StringLike | NumberLike | BooleanLike | Null;
const LEAF = JSON_LEAF | BigIntLike | VoidLike | Never;

/** Follows a sent part back to the places where its values are made. */
export function traceValues(analysis: Analysis, part: Part): TracedValue[] {
  const { node, type, path, waits, passes, replaced, keys = [] } = part;
  const trail = { ...freshTrail(undefined), path, waits, passes, replaced, keys, isSent: true };
  const tracer = new Tracer(analysis);
  if (!type) return tracer.followPart(node, trail);
  const typedTrail = { ...trail, knownTypes: () => typesOf(analysis.checker, part), trustsKnownTypes: true };
  // The part is the elements of a list that is spread, or the result of a handler that is declared elsewhere.
  return ts.isSpreadElement(ts.findAncestor(node.parent, (one) => !ts.isParenthesizedExpression(one)) ?? node)
    ? tracer.follow(node, { ...typedTrail, path: ["*", ...path] })
    : tracer.end(node, { ...typedTrail, path: [] }, UNKNOWN);
}

class Tracer implements Tracing {
  readonly analysis: Analysis;
  readonly #checker: ts.TypeChecker;
  #steps = 0;
  #depth = 0;

  constructor(analysis: Analysis) {
    this.analysis = analysis;
    this.#checker = analysis.checker;
  }

  /** Follows a part, unless it is a number or text, whose origin does not matter. Most members of literals are. */
  followPart(node: ts.Expression, trail: Trail): TracedValue[] {
    if (trail.path.length > 0) return this.follow(node, trail);
    const type = ownType(this.#checker, node);
    const name = ts.isPropertyAccessExpression(node) ? node.name : node;
    const isLeaf = tsutils.unionConstituents(type).every(({ flags }) => flags & LEAF);
    // Whether it can be undefined is decided here, where a test may have narrowed it, and not where it was made.
    const isOptional = !hasFallback(node) && tsutils.unionConstituents(type).some(({ flags }) => flags & VoidLike);
    const leafOf = (own: ts.Type): TracedValue => ({
      node,
      type: own,
      origin: UNKNOWN,
      keys: trail.keys,
      copiedBy: trail.copiedBy,
    });
    if (!isLeaf)
      return [...this.follow(node, trail), ...(isOptional ? [leafOf(this.#checker.getUndefinedType())] : [])];
    const leaf = leafOf(hasFallback(node) ? type.getNonNullableType() : type);
    const isSecret = ts.isIdentifier(name) && isCredential(name.text);
    return [leaf, ...(isSecret ? this.follow(node, trail).filter(({ read }) => read) : [])];
  }

  follow(expression: ts.Expression, outer: Trail): TracedValue[] {
    const node = skipParentheses(expression);
    const trail = { ...outer, knownTypes: () => this.#typesFor(node, outer) };
    if (this.#steps++ > MAX_STEPS || this.#depth > MAX_DEPTH) return this.end(node, trail, UNKNOWN);
    this.#depth++;
    const allTraced = this.#step(node, trail);
    this.#depth--;
    return allTraced ?? this.end(node, trail, UNKNOWN);
  }

  end(node: ts.Node, trail: Trail, origin: Origin): TracedValue[] {
    const { path, keys, replaced, copiedBy } = trail;
    const originsAt = (steps: readonly string[]): readonly Origin[] =>
      steps.reduce<readonly Origin[]>(
        (all, name) => (name === "*" || /^\d+$/.test(name) ? all : all.flatMap((one) => one.at({ name }))),
        // `req.user` and `session.user` were loaded by a middleware.
        [origin === UNKNOWN && path.includes("user") ? HANDED_OVER : origin],
      );
    // The node may be a parameter, but only its type is asked for.
    const typed = node as ts.Expression;
    const isParsed = parsedPropertyIn(this.#checker, { ...trail, node: typed });
    const origins = isParsed ? [PARSED] : originsAt(path);
    const allTraced = trail
      .knownTypes()
      .map((type) => (type.isUnion() ? type.getNonNullableType() : type))
      .flatMap((type) =>
        // A promise that nobody waits for is not what it will give.
        (type.getProperty("then") ? [UNKNOWN] : origins.length > 0 ? origins : [FETCHED]).map((one): TracedValue => ({
          node,
          type,
          origin: one,
          keys,
          replaced,
          copiedBy,
        })),
      );
    const read = path.at(-1);
    if (isParsed || read === undefined || !isCredential(read)) return allTraced;
    const toHolder = path.slice(0, -1);
    const holders = typesOf(this.#checker, { node: typed, path: toHolder, waits: trail.waits });
    return [
      ...allTraced,
      ...holders.flatMap((type) => originsAt(toHolder).map((one) => ({ node, type, origin: one, keys, read }))),
    ];
  }

  /** The node's own types, or those known from nearer the sink if they say more, as they do when the node is `any`. */
  #typesFor(node: ts.Expression, { path, waits, passes, knownTypes, trustsKnownTypes }: Trail): readonly ts.Type[] {
    const isSpecific = (types: readonly ts.Type[]): boolean =>
      types.length > 0 && !types.some((type) => isVague(this.#checker, type));
    const own = (): ts.Type[] => typesOf(this.#checker, { node, path, waits, passes });
    if (trustsKnownTypes === true || isInGeneric(node)) {
      const earlier = knownTypes();
      return isSpecific(earlier) ? earlier : own();
    }
    const types = own();
    if (isSpecific(types) || (types.length === 0 && path.length === 0)) return types;
    const earlier = knownTypes();
    return isSpecific(earlier) ? earlier : types;
  }

  #step(node: ts.Expression, trail: Trail): TracedValue[] | undefined {
    if (ts.isAwaitExpression(node)) return this.follow(node.expression, { ...trail, waits: trail.waits ?? "promise" });
    if (ts.isNonNullExpression(node)) return this.follow(node.expression, { ...trail, trustsKnownTypes: true });
    if (ts.isAssertionExpression(node)) {
      const [asserted, operand] = [node, node.expression].map((one) => this.#checker.getTypeAtLocation(one));
      const isNarrower =
        !!asserted &&
        !!operand &&
        !ts.isConstTypeReference(node.type) &&
        this.#checker.isTypeAssignableTo(asserted, operand);
      return this.follow(node.expression, {
        ...trail,
        trustsKnownTypes: trail.trustsKnownTypes === true || isNarrower,
      });
    }
    if (ts.isPropertyAccessExpression(node) && this.#isHarmlessColumn(node, trail)) return undefined;
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
      const step =
        ts.isPropertyAccessExpression(node) || ts.isLiteralExpression(key) ? (key as ts.Identifier).text : "*";
      if (DATA_PROPERTIES.includes(step) && trail.path.length === 0)
        return [
          ...this.end(node, trail, COPIED),
          ...this.follow(innermost(node.expression), {
            ...trail,
            copiedBy: STRUCTURED_CLONE,
            knownTypes: () => [],
            trustsKnownTypes: false,
          }),
        ];
      return this.follow(node.expression, { ...trail, path: [step, ...trail.path], trustsKnownTypes: true });
    }
    if (ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword) return followName(this, node, trail);
    return (
      this.#followParts(node, trail) ??
      (ts.isCallExpression(node) || ts.isNewExpression(node) ? followCall(this, node, trail) : undefined)
    );
  }

  /** In `posts.map((post) => post.id)`, no rule cares which query loaded the posts. */
  #isHarmlessColumn(node: ts.PropertyAccessExpression, { isSent, path, keys }: Trail): boolean {
    if (!isSent || path.length > 0 || isCredential(node.name.text) || isCredential(keys.at(-1) ?? "")) return false;
    return (
      tsutils.unionConstituents(ownType(this.#checker, node)).every(({ flags }) => flags & JSON_LEAF) &&
      ormManaging(this.analysis.program, ownType(this.#checker, node.expression)) !== undefined
    );
  }

  /** The branches of a condition, or the members of a literal. */
  #followParts(node: ts.Expression, trail: Trail): TracedValue[] | undefined {
    const [step, ...rest] = trail.path;
    if (step !== undefined && ts.isObjectLiteralExpression(node) && step !== "*") {
      const member = node.properties.findLast((one) => one.name?.getText().replace(/["']/g, "") === step);
      const spreads = node.properties.filter(ts.isSpreadAssignment);
      if (!member) return spreads.flatMap(({ expression }) => this.follow(expression, trail));
    }
    if (step !== undefined && ts.isArrayLiteralExpression(node) && /^\d+$/.test(step)) {
      const element = node.elements.some(ts.isSpreadElement) ? undefined : node.elements[Number(step)];
      return element && this.follow(element, { ...trail, path: rest, trustsKnownTypes: false });
    }
    const whole = {
      node,
      path: trail.path,
      waits: trail.waits,
      passes: trail.passes,
      replaced: trail.replaced,
      keys: trail.keys,
    };
    const parts = split(this.#checker, whole);
    if (parts.length === 1 && parts[0]?.node === node) return undefined;
    const isBranch = ts.isConditionalExpression(node) || ts.isBinaryExpression(node);
    const assertions = parts.map((part) => part.node).filter(ts.isAssertionExpression);
    return parts.flatMap((part) => {
      // The operand of an assertion is followed through the assertion itself.
      if (assertions.some((one) => innermost(one) === innermost(part.node) && one.end > part.node.end)) return [];
      const { path, keys = [] } = part;
      const { passes, replaced } =
        step === undefined || (part.replaced !== whole.replaced && part.replaced) ? part : trail;
      const added = keys.slice(trail.keys.length);
      // A branch of `a ? b : c` is the value itself, and so keeps its known types. A member of a literal is not.
      const isSame =
        isBranch &&
        added.length === 0 &&
        !ts.findAncestor(part.node, (one) =>
          one === node ? "quit" : ts.isArrayLiteralExpression(one.parent) || ts.isObjectLiteralExpression(one.parent),
        );
      let knownTypes: Trail["knownTypes"] = () => [];
      if (isSame || step !== undefined) knownTypes = trail.knownTypes;
      else if (added.length > 0)
        knownTypes = () => trail.knownTypes().flatMap((type) => typesOf(this.#checker, { node, type, path: added }));
      else if (ts.isArrayLiteralExpression(node)) knownTypes = elementTypesOf(trail);
      // `Promise.all([…])` waits for each element.
      const waits = part.waits ?? (ts.isArrayLiteralExpression(node) && step === "*" ? trail.waits : undefined);
      const inner = {
        ...trail,
        path: part.type ? ["*", ...path] : path,
        waits,
        passes,
        replaced,
        keys,
        knownTypes,
        trustsKnownTypes: isSame && trail.trustsKnownTypes,
      };
      return this.followPart(part.node, inner);
    });
  }
}

function hasFallback(node: ts.Node): boolean {
  const { parent } = node;
  return ts.isBinaryExpression(parent) && parent.left === node && /^(\?\?|\|\|)$/.test(parent.operatorToken.getText());
}

/** Inside `find<T>()` or `Repository<T>` a type is only `T`, so the caller's type says more. */
function isInGeneric(node: ts.Node): boolean {
  return !!ts.findAncestor(node, (one) => (one as { typeParameters?: unknown }).typeParameters !== undefined);
}
