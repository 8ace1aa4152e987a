import ts from "typescript";
import { ancestorFrom, propertyType } from "../symbols.js";
import { decoratorsFrom } from "./decorators.js";
import { constantOf, initializerOf, propertiesOf } from "./literals.js";
import type { MemberFacts, Orm, SchemaFacts } from "./orm.js";

const packages = /^mongoose$/;
const NEST = /^@nestjs\/mongoose$/;
const MAX_NESTING = 8;

/** The definition of a path, or for `[X]` that of its items. */
function itemOf(checker: ts.TypeChecker, path: ts.Expression): ts.Expression {
  const definition = initializerOf(checker, path);
  return (ts.isArrayLiteralExpression(definition) ? definition.elements[0] : undefined) ?? definition;
}

function isHidden(checker: ts.TypeChecker, path: ts.Expression): boolean {
  const item = itemOf(checker, path);
  return ts.isObjectLiteralExpression(item) && constantOf(checker, propertiesOf(checker, item).get("select")) === false;
}

/** What the path holds: X for `X`, `{ type: X }` and `{ type: Map, of: X }`, in arrays or not. */
function contentOf(checker: ts.TypeChecker, path: ts.Expression, depth = 0): ts.Expression {
  const item = itemOf(checker, path);
  const options = ts.isObjectLiteralExpression(item) && depth < MAX_NESTING ? propertiesOf(checker, item) : undefined;
  const inner = options?.has("type") ? (options.get("of") ?? options.get("type")) : undefined;
  return inner ? contentOf(checker, inner, depth + 1) : item;
}

function isSchema(checker: ts.TypeChecker, expression: ts.Expression): boolean {
  return ancestorFrom(checker, checker.getTypeAtLocation(expression), packages, ["Schema"]) !== undefined;
}

/** A subdocument has an `_id`, yet it is the document's own data and no relation. */
function factsOfPath(checker: ts.TypeChecker, path: ts.Expression): MemberFacts {
  const content = contentOf(checker, path);
  const isEmbedded = ts.isObjectLiteralExpression(content) || isSchema(checker, content);
  return { hidden: isHidden(checker, path), role: isEmbedded ? "column" : undefined };
}

function readPaths(checker: ts.TypeChecker, type: ts.Type, definition: ts.Expression, depth: number): SchemaFacts[] {
  const members = new Map<string, MemberFacts>();
  const nested: SchemaFacts[] = [];
  for (const [name, path] of propertiesOf(checker, definition)) {
    members.set(name, factsOfPath(checker, path));
    const content = contentOf(checker, path);
    const declared = propertyType(checker, type, name)?.getNonNullableType();
    if (declared && depth < MAX_NESTING && ts.isObjectLiteralExpression(content))
      nested.push(...readPaths(checker, declared.getNumberIndexType() ?? declared, content, depth + 1));
  }
  return [{ type, members, isEntity: false }, ...nested];
}

/** The runtime's adapter asks a document's schema what it hides. Lean rows have none, so the source is read too. */
export const mongoose: Orm = {
  name: "Mongoose",
  packages,
  adapter: "mongooseAdapter",
  resultTypes: ["ModifyResult"],
  dataMembers: ["_id", "__v"],
  virtualMembers: ["id"],
  defaultKey: "_id",

  manages: (checker, type) => ancestorFrom(checker, type, packages, ["Document"]) !== undefined,

  factsOf(checker, member) {
    const [path] = decoratorsFrom(checker, member, NEST).find(({ name }) => name === "Prop")?.args ?? [];
    // Unlike in a schema, options with no `type` are no nested path here.
    if (path)
      return {
        hidden: isHidden(checker, path),
        role: isSchema(checker, contentOf(checker, path)) ? "column" : undefined,
      };
    // A type that is inferred from a schema has the schema's paths as the declarations of its members.
    if (!ts.isPropertyAssignment(member)) return undefined;
    const call = ts.findAncestor(member, ts.isNewExpression);
    return call && isSchema(checker, call) ? factsOfPath(checker, member.initializer) : undefined;
  },

  schema: { className: "Schema", read: (checker, type, definition) => readPaths(checker, type, definition, 0) },
};
