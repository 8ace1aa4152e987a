import ts from "typescript";
import { propertyType } from "../../analysis/compiler/symbols.js";
import { constantOf, initializerOf, propertiesOf } from "../../analysis/libraries/support/literals.js";
import { EVERYTHING, type Filter, NOTHING } from "../../model/filters.js";
import type { Sent } from "../sent.js";

const SETS_STATUS = /\.(?:code|status)\(\s*([\w.]+)\s*\)/g;

/** What the `schema.response` of a Fastify route does to the value that `sender` returns or sends. */
export function shapeOfRoute(
  checker: ts.TypeChecker,
  routeArguments: readonly ts.Expression[],
  sender: ts.Node,
): Pick<Sent, "isShaped" | "filter"> {
  const options = routeArguments.find((argument) => {
    if (ts.isStringLiteralLike(argument) || ts.isFunctionLike(argument)) return false;
    const schema = propertyType(checker, checker.getTypeAtLocation(argument), "schema")?.getNonNullableType();
    return schema !== undefined && ((schema.flags & ts.TypeFlags.Any) !== 0 || !!schema.getProperty("response"));
  });
  if (!options) return {};
  const byStatus = propertiesOf(
    checker,
    propertiesOf(checker, propertiesOf(checker, options).get("schema")).get("response"),
  );
  const status = statusOf(sender);
  if (byStatus.size === 0 || status === undefined) return { isShaped: true };
  const schema = [status, `${status.charAt(0)}xx`, `${status.charAt(0)}XX`, "default"]
    .map((key) => byStatus.get(key))
    .find(Boolean);
  return { isShaped: true, filter: schema ? filterOfSchema(checker, schema) : EVERYTHING };
}

/** The status that the call or an earlier statement of its block sets, if that is a number. */
function statusOf(sender: ts.Node): string | undefined {
  const statement = ts.findAncestor(sender, (node) => (ts.isFunctionLike(node) ? "quit" : ts.isStatement(node)));
  const earlier =
    statement && ts.isBlock(statement.parent)
      ? statement.parent.statements.filter((one) => one.end <= statement.pos && ts.isExpressionStatement(one))
      : [];
  const text = [...earlier, sender].map((node) => node.getText()).join("\n");
  const status = [...text.matchAll(SETS_STATUS)].at(-1)?.[1] ?? "200";
  return /^\d+$/.test(status) ? status : undefined;
}

/**
 * Reads JSON Schema, and the `Object` and `Array` calls of TypeBox and zod. A schema that it cannot read is taken to
 * send nothing, so that no report is false.
 */
function filterOfSchema(checker: ts.TypeChecker, given: ts.Expression): Filter {
  const schema = initializerOf(checker, given);
  const ofObject = (members: ts.Expression | undefined, options: ts.Expression | undefined): Filter => {
    const isOpen = constantOf(checker, propertiesOf(checker, options).get("additionalProperties")) === true;
    const at = (name: string): Filter | undefined => {
      const member = propertiesOf(checker, members).get(name);
      return member ? filterOfSchema(checker, member) : isOpen ? EVERYTHING : undefined;
    };
    return { at, isOpen };
  };
  if (ts.isCallExpression(schema) && ts.isPropertyAccessExpression(schema.expression)) {
    const [first, second] = schema.arguments;
    const maker = schema.expression.name.text.toLowerCase();
    if (maker === "any" || maker === "unknown") return EVERYTHING;
    if (maker === "array" && first) return filterOfSchema(checker, first);
    return maker === "object" ? ofObject(first, second) : NOTHING;
  }
  if (!ts.isObjectLiteralExpression(schema)) return NOTHING;
  const keywords = propertiesOf(checker, schema);
  const items = keywords.get("items");
  return items ? filterOfSchema(checker, items) : ofObject(keywords.get("properties"), schema);
}
