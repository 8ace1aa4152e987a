import type { Node } from "@babel/types";
import { descendants, nameOf, type Script } from "./script.js";
import { CannotEdit, lineAt, type Syntax } from "./syntax.js";

const WRAPPERS = /^(defineConfig|defineProject|mergeConfig|merge)$/;

const isFunction = (node: Node): boolean => /Function|Method/.test(node.type);

/** Each object that a config file can export: through `defineConfig`, functions, conditions and lists of configs. */
export function exportedObjects(script: Script): Syntax[] {
  const seen = new Set<Node>();
  const objectsIn = (written: Node): Syntax[] => {
    const node = script.resolve(written);
    if (seen.has(node)) return [];
    seen.add(node);
    switch (node.type) {
      case "ObjectExpression":
        return [script.syntaxOf(node)];
      case "ArrayExpression":
        return node.elements.flatMap((one) => (one ? objectsIn(one) : []));
      case "ConditionalExpression":
        return [node.consequent, node.alternate].flatMap(objectsIn);
      case "ArrowFunctionExpression":
      case "FunctionExpression":
      case "FunctionDeclaration":
        return node.body.type === "BlockStatement" ? returnedBy(node.body).flatMap(objectsIn) : objectsIn(node.body);
      default: {
        const inner =
          node.type === "CallExpression" && WRAPPERS.test(nameOf(node.callee) ?? "") && node.arguments.at(-1);
        if (inner) return objectsIn(inner);
        throw new CannotEdit(`the config on line ${lineAt(script.text, node.start ?? 0)} is computed`);
      }
    }
  };
  const objects = objectsIn(script.exported());
  if (objects.length === 0) throw new CannotEdit("it exports no config");
  return objects;
}

function returnedBy(body: Node): Node[] {
  return [...descendants(body, (node) => !isFunction(node))].flatMap((node) =>
    node.type === "ReturnStatement" ? (node.argument ?? []) : [],
  );
}
