import ts from "typescript";
import { DATA_PROPERTIES } from "../analysis/libraries/index.js";
import { memoizePair, remember } from "../shared/memo.js";
import {
  functionOf,
  type Implemented,
  innermost,
  ITERATES,
  keyOf,
  methodOf,
  receiverOf,
  walk,
} from "../sinks/syntax.js";

/**
 * Something that a function does to a variable or to what it holds. `user.posts[0].title = …` has the path `posts`,
 * `title`.
 */
export interface Change {
  readonly path: readonly string[];
  readonly position: number;
  /** `sets` the member, `adds` an element to it, `merges` an object's fields into it, or `removes` it. */
  readonly kind: "sets" | "adds" | "merges" | "removes";
  readonly value?: ts.Expression;
  /** It is `delete user.password`, which does nothing on a Mongoose document, and not `delete user._doc.password`. */
  readonly isDelete?: boolean;
}

interface Target {
  readonly name: string;
  readonly path: readonly string[];
  readonly isElement?: boolean;
}

const ADDS = /^(push|unshift|add)$/;
const MERGES = /^(assign|merge)$/;
const SETS = /^(set|setDataValue)$/;
const MAX_HELPERS = 3;

export const changesIn = memoizePair((checker: ts.TypeChecker, owner: ts.Node) => new Changes(checker, owner, 0));

/** What one function, or the top level of a file, does to its variables. They are told apart by name, not by scope. */
class Changes {
  readonly #checker: ts.TypeChecker;
  readonly #depth: number;
  readonly #byName = new Map<string, Change[]>();
  readonly #initializers = new Map<string, ts.Expression[]>();
  /** Calls whose result is dropped, which are made for what they do to their arguments. */
  readonly #statements: ts.CallExpression[] = [];

  constructor(checker: ts.TypeChecker, owner: ts.Node, depth: number) {
    this.#checker = checker;
    this.#depth = depth;
    walk(owner, (node) => {
      if (ts.isDeleteExpression(node)) this.#note(node.expression, node, "removes");
      else if (ts.isCallExpression(node)) this.#noteCall(node);
      else if (ts.isBinaryExpression(node) && ASSIGNMENTS.has(node.operatorToken.kind))
        this.#note(
          node.left,
          node,
          ts.isIdentifier(node.left) || !isBlank(node.right) ? "sets" : "removes",
          node.right,
        );
      else if (ts.isVariableDeclaration(node) && node.initializer && ts.isIdentifier(node.name))
        remember(this.#initializers, node.name.text, () => []).push(node.initializer);
    });
  }

  /** The changes to the variable, including what a helper such as `sanitize(user)` or `user.hidePassword()` removes. */
  of(name: string): Change[] {
    const byHelpers = this.#helpersGiven(name).flatMap(({ call, changes, as, path }) =>
      changes
        .of(as)
        .filter(({ kind }) => kind === "removes")
        .map((change) => ({ ...change, path: [...path, ...change.path], position: call.end })),
    );
    return [...(this.#byName.get(name) ?? []), ...byHelpers];
  }

  /** Whether the function links the variable, or something that it holds, into a loop. */
  isLinked(name: string): boolean {
    if (this.#byName.size === 0 && this.#statements.length === 0) return false;
    const reach = (start: readonly string[]): Set<string> => {
      const reached = new Set(start);
      for (const one of reached) for (const next of this.#heldBy(one)) reached.add(next);
      return reached;
    };
    return [...reach([name])].some(
      (one) =>
        reach(this.#storedIn(one)).has(one) || this.#helpersGiven(one).some(({ changes, as }) => changes.isLinked(as)),
    );
  }

  #heldBy(name: string): string[] {
    const reassigned = (this.#byName.get(name) ?? []).flatMap(({ value }) => value ?? []);
    return [...(this.#initializers.get(name) ?? []), ...reassigned].flatMap(namesKeptBy);
  }

  /** The variables that an assignment or a `push` puts into it. */
  #storedIn(name: string): string[] {
    return (this.#byName.get(name) ?? [])
      .filter(({ kind, path }) => kind !== "sets" || path.length > 0)
      .flatMap(({ value }) => (value ? namesKeptBy(value) : []));
  }

  #helpersGiven(name: string): { call: ts.Node; changes: Changes; as: string; path: readonly string[] }[] {
    if (this.#depth >= MAX_HELPERS) return [];
    return this.#statements.flatMap((call) =>
      [receiverOf(call), ...call.arguments].flatMap((given, at) => {
        const target = given && targetsOf(given).find((one) => one.name === name && (at > 0 || name !== "this"));
        const helper: Implemented | undefined = target && functionOf(this.#checker, call.expression);
        const as = at === 0 ? "this" : helper?.parameters[at - 1] && keyOf(helper.parameters[at - 1] ?? {});
        if (!target || !helper || !as) return [];
        return { call, changes: new Changes(this.#checker, helper, this.#depth + 1), as, path: target.path };
      }),
    );
  }

  #noteCall(call: ts.CallExpression): void {
    const [method = "", receiver] = [methodOf(call), receiverOf(call)];
    const [first, ...rest] = call.arguments;
    if (receiver && ADDS.test(method)) for (const value of call.arguments) this.#note(receiver, call, "adds", value);
    else if (receiver && first && rest[0] && SETS.test(method) && ts.isStringLiteral(first))
      this.#note(receiver, call, isBlank(rest[0]) ? "removes" : "sets", rest[0], [first.text]);
    else if (first && MERGES.test(method)) for (const value of rest) this.#note(first, call, "merges", value);
    else if (ts.isExpressionStatement(ts.isAwaitExpression(call.parent) ? call.parent.parent : call.parent))
      this.#statements.push(call);
  }

  #note(
    changed: ts.Expression,
    at: ts.Node,
    kind: Change["kind"],
    value?: ts.Expression,
    more: readonly string[] = [],
  ): void {
    for (const { name, path, isElement } of targetsOf(changed)) {
      // `delete row[key]` may remove any member, and so is not understood.
      if (isElement && kind === "removes" && more.length === 0) continue;
      const change = {
        path: [...path.filter((step) => !DATA_PROPERTIES.includes(step)), ...more],
        position: at.end,
        kind: isElement && kind === "sets" && more.length === 0 ? "adds" : kind,
        value,
        isDelete: ts.isDeleteExpression(at) && !path.some((step) => DATA_PROPERTIES.includes(step)),
      } as const;
      remember(this.#byName, name, () => []).push(change);
    }
  }
}

const { EqualsToken, QuestionQuestionEqualsToken, BarBarEqualsToken } = ts.SyntaxKind;
const ASSIGNMENTS = new Set([EqualsToken, QuestionQuestionEqualsToken, BarBarEqualsToken]);

/** `undefined`, `null` or a fixed text, with which code blanks a field out. */
export function isBlank(value: ts.Node): boolean {
  const node = ts.isExpression(value) ? innermost(value) : value;
  if (ts.isStringLiteralLike(node)) return /^\W*$|^\W*(redacted|hidden|masked|x+)\W*$/i.test(node.text);
  return (
    node.kind === ts.SyntaxKind.NullKeyword ||
    ts.isVoidExpression(node) ||
    (ts.isIdentifier(node) && node.text === "undefined")
  );
}

/** For `a.b.c`, the variable `a` with the path `b`, `c`. Inside `for (const a of list)`, also `list` with that path. */
function targetsOf(expression: ts.Expression): Target[] {
  const node = innermost(expression);
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
    const step =
      ts.isMemberName(key) === ts.isPropertyAccessExpression(node) && !ts.isNumericLiteral(key) && "text" in key
        ? [String(key.text)]
        : [];
    return targetsOf(node.expression).map(({ name, path }) => ({
      name,
      path: [...path, ...step],
      isElement: step.length === 0,
    }));
  }
  if (node.kind === ts.SyntaxKind.ThisKeyword) return [{ name: "this", path: [] }];
  if (!ts.isIdentifier(node)) return [];
  const list = listAround(node);
  return [{ name: node.text, path: [] }, ...(list ? targetsOf(list).map((one) => ({ ...one, isElement: true })) : [])];
}

function listAround(name: ts.Identifier): ts.Expression | undefined {
  for (let node: ts.Node = name; !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (ts.isForOfStatement(parent) && node === parent.statement && ts.isVariableDeclarationList(parent.initializer)) {
      if (parent.initializer.declarations.some((one) => keyOf(one) === name.text)) return parent.expression;
    } else if (ts.isFunctionLike(node) && node.parameters[0] && keyOf(node.parameters[0]) === name.text) {
      return ts.isCallExpression(parent) && ITERATES.test(methodOf(parent) ?? "") ? receiverOf(parent) : undefined;
    }
  }
  return undefined;
}

/** Whether the value is or holds that very variable, and not just an element of it. */
export function isKeptBy(value: ts.Expression, name: string): boolean {
  return (
    namesKeptBy(value).includes(name) &&
    value
      .getText()
      .split(/[^\w$]+/)
      .includes(name)
  );
}

const KEEPS_ARGUMENTS = /^(create|build|make|save|map|flatMap|assign|merge|from|concat|all)/;

/** The variables that the value is or holds: `user` for `{ user }`, but not for `user.id` or `find(user)`. */
function namesKeptBy(value: ts.Node): string[] {
  if (ts.isIdentifier(value)) return targetsOf(value).map(({ name }) => name);
  if (value.kind === ts.SyntaxKind.ThisKeyword) return ["this"];
  if (ts.isPropertyAssignment(value)) return namesKeptBy(value.initializer);
  if (ts.isConditionalExpression(value)) return [value.whenTrue, value.whenFalse].flatMap(namesKeptBy);
  if (ts.isArrowFunction(value)) return namesKeptBy(value.body);
  if (ts.isNewExpression(value)) return value.arguments?.flatMap(namesKeptBy) ?? [];
  if (ts.isCallExpression(value)) {
    const name = methodOf(value) ?? value.expression.getText();
    return KEEPS_ARGUMENTS.test(name) ? value.arguments.flatMap(namesKeptBy) : [];
  }
  const isRead =
    ts.isPropertyAccessExpression(value) || ts.isElementAccessExpression(value) || ts.isSpreadAssignment(value);
  if (isRead || ts.isTemplateExpression(value) || ts.isTypeNode(value)) return [];
  const names: string[] = [];
  value.forEachChild((child) => void names.push(...namesKeptBy(child)));
  return names;
}
