import { parse, type ParserPlugin } from "@babel/parser";
import type { CallExpression, Identifier, Node, Program } from "@babel/types";
import { CannotEdit, type Container, type Item, type Span, type Syntax } from "./syntax.js";

export function spanOf({ start, end }: Node): Span {
  return { start: start ?? 0, end: end ?? 0 };
}

/** The last name in `a` or `a.b`. */
export function nameOf(node: Node): string | undefined {
  if (node.type === "MemberExpression" && !node.computed) return nameOf(node.property);
  return node.type === "Identifier" ? node.name : node.type === "StringLiteral" ? node.value : undefined;
}

/** The node and all beneath it, in the order of the text. */
export function* descendants(node: Node, enters: (node: Node) => boolean = () => true): Generator<Node> {
  yield node;
  const children = Object.values(node).flat() as (Partial<Node> | null | undefined)[];
  for (const child of children) if (child?.type && enters(child as Node)) yield* descendants(child as Node, enters);
}

/** Babel takes neither both kinds of decorator at once, nor JSX beside `<T>value`. */
const DIALECTS: readonly ParserPlugin[][] = [["decorators-legacy"], ["decorators"], ["decorators-legacy", "jsx"]];

function programOf(text: string): Program {
  const errors: Error[] = [];
  for (const dialect of DIALECTS) {
    try {
      return parse(text, {
        sourceType: "unambiguous",
        plugins: ["typescript", "decoratorAutoAccessors", ...dialect],
        attachComment: false,
        createParenthesizedExpressions: true,
      }).program;
    } catch (error) {
      errors.push(error as Error);
    }
  }
  throw new CannotEdit(`it has a syntax error: ${errors[0]?.message.replace(/\.? \(/, " (") ?? ""}`);
}

/** A config or a source file, in JavaScript or TypeScript. It is only read, never run. */
export class Script {
  readonly text: string;
  readonly program: Program;
  readonly nodes: readonly Node[];

  constructor(text: string) {
    this.text = text;
    this.program = programOf(text);
    this.nodes = [...descendants(this.program)];
  }

  /** Whether the code holds that string, which a comment does not. */
  mentions(text: string): boolean {
    return this.nodes.some((node) => node.type === "StringLiteral" && node.value === text);
  }

  /** The node that this one stands directly in. */
  parentOf(node: Node): Node | undefined {
    return this.nodes.find((one) => Object.values(one).flat().includes(node));
  }

  identifiers(name: string): Identifier[] {
    return this.nodes.filter((node): node is Identifier => node.type === "Identifier" && node.name === name);
  }

  calls(name: RegExp): CallExpression[] {
    return this.nodes
      .filter((node) => node.type === "CallExpression")
      .filter((one) => name.test(nameOf(one.callee) ?? ""));
  }

  /** What `export default` or `module.exports =` gives. */
  exported(): Node {
    for (const statement of this.program.body) {
      if (statement.type === "ExportDefaultDeclaration") return statement.declaration;
      if (statement.type === "TSExportAssignment") return statement.expression;
      if (statement.type !== "ExpressionStatement" || statement.expression.type !== "AssignmentExpression") continue;
      const { left, right } = statement.expression;
      if (this.text.slice(spanOf(left).start, spanOf(left).end) === "module.exports") return right;
    }
    throw new CannotEdit("it has no default export");
  }

  /** Sees through parentheses and type assertions, and through a name that is given a value once. */
  resolve(node: Node, seen = new Set<Node>()): Node {
    if (seen.has(node)) return node;
    seen.add(node);
    if (
      node.type === "TSAsExpression" ||
      node.type === "TSSatisfiesExpression" ||
      node.type === "ParenthesizedExpression"
    )
      return this.resolve(node.expression, seen);
    if (node.type !== "Identifier") return node;
    const [only, ...others] = this.nodes.flatMap((one) => {
      if (one.type === "VariableDeclarator") return nameOf(one.id) === node.name ? (one.init ?? one) : [];
      if (one.type === "FunctionDeclaration") return one.id?.name === node.name ? one : [];
      return one.type === "AssignmentExpression" && one.left.type === "Identifier" && one.left.name === node.name
        ? one
        : [];
    });
    return only && others.length === 0 ? this.resolve(only, seen) : node;
  }

  syntaxOf(written: Node, seen = new Set<Node>()): Syntax {
    const node = this.resolve(written, seen);
    const span = spanOf(node);

    const item = (one: Node): Item => {
      const key = "key" in one && !("computed" in one && one.computed) ? nameOf(one.key) : undefined;
      const value = (): Syntax => this.syntaxOf(one.type === "ObjectProperty" ? one.value : one);
      // On demand, since names can refer to each other in a circle.
      return {
        ...spanOf(one),
        key,
        get value() {
          return value();
        },
      };
    };
    if (node.type === "ObjectExpression") return { ...span, kind: "object", items: node.properties.map(item) };
    if (node.type === "ArrayExpression") {
      return { ...span, kind: "list", items: node.elements.filter((one) => one !== null).map(item) };
    }
    if (node.type === "StringLiteral" || node.type === "BooleanLiteral") {
      return { ...spanOf(written), kind: "literal", value: node.value };
    }
    // `[a, isDev && b].filter(Boolean)`
    if (node.type === "CallExpression" && node.callee.type === "MemberExpression" && nameOf(node.callee) === "filter") {
      if (!seen.has(node.callee.object)) return this.syntaxOf(node.callee.object, seen);
    }
    return { ...span, kind: "computed" };
  }

  argumentsOf(call: CallExpression): Container {
    return {
      kind: "list",
      start: this.text.indexOf("(", spanOf(call.callee).end),
      end: spanOf(call).end,
      items: call.arguments.map((one) => ({ ...spanOf(one), key: undefined, value: this.syntaxOf(one) })),
    };
  }
}
