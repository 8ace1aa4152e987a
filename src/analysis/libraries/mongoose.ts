import ts from "typescript";
import type { ObjectModel } from "../../model/types.js";
import {
  ancestorFrom,
  argumentOf,
  isFromPackage,
  propertyType,
  symbolOf,
  typeArgumentsOf,
} from "../compiler/symbols.js";
import { decoratorsFrom } from "./support/decorators.js";
import { constantOf, initializerOf, propertiesOf } from "./support/literals.js";
import { filesThatMask } from "./support/masks.js";
import {
  argumentsTo,
  isText,
  listOf,
  type Literal,
  type Loading,
  option,
  ownFilesMatching,
  ownTexts,
  prefixed,
  type QueryCall,
} from "./support/queries.js";
import type { MemberFacts, Library, SchemaFacts } from "./library.js";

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

/** `toJSON: { transform }`, `set("toJSON", …)` with a transform, `methods.toJSON = …` or `plugin(toJSON)`. */
const SETS_TO_JSON = /\bmethods\.toJSON\b|\btoJSON\b[^;]*\btransform\b|\bplugin\(\s*\w*toJSON/i;
const IS_GLOBAL = /\bmongoose\.(set\(\s*["']toJSON|plugin\(\s*\w*toJSON)/i;

/** A schema can set its own `toJSON`, which no type shows. It is sought in the files that name the document's type. */
function hasUntypedToJSON(program: ts.Program, { name, fields }: ObjectModel): boolean {
  const files = ownFilesMatching(program, SETS_TO_JSON).filter(({ text }) => text.includes("mongoose"));
  const own = fields.filter((field) => !field.name.startsWith("_"));
  const names = new Set([...name.split(/\W+/), ...own.map(({ declaredBy }) => declaredBy)]);
  return files.some(
    ({ fileName, text }) =>
      own.length === 0 ||
      IS_GLOBAL.test(text) ||
      own.some(({ place }) => place?.file === fileName) ||
      [...text.matchAll(/\b(?:Schema<|model<|createForClass\()\s*(?:\w+\.)*(\w+)/g)].some(([, type]) =>
        names.has(type),
      ),
  );
}

/**
 * Turns a selection into words such as `name`, `-password` and `+key`. It can be a string of them, a list, or
 * `{ name: 1, password: 0 }`. A selection that is not a literal is assumed to choose only safe fields.
 */
function wordsOf(selection: Literal): string[] {
  if (selection === null) return ["_id"];
  if (isText(selection)) return selection.split(/\s+/).filter(Boolean);
  if (Array.isArray(selection)) return selection.flatMap(wordsOf);
  return typeof selection === "object"
    ? Object.entries(selection).map(([name, isKept]) => (isKept ? name : `-${name}`))
    : [];
}

/** The paths that `populate` loads, and the selection within them, such as `-author.password`. */
function populated(given: Literal, selection: Literal): { paths: string[]; words: string[] }[] {
  return listOf(given).flatMap((one) => {
    const words = wordsOf(option(one, "select") ?? selection);
    const inner = populated(option(one, "populate"), undefined);
    return wordsOf(isText(one) ? one : (option(one, "path") ?? undefined)).map((path) => ({
      paths: [
        path,
        ...prefixed(
          path,
          inner.flatMap(({ paths }) => paths),
        ),
      ],
      words: [...words, ...inner.flatMap((nested) => nested.words)].map((word) => word.replace(/^[+-]?/, `$&${path}.`)),
    }));
  });
}

function readQuery(calls: readonly QueryCall[]): Loading {
  const find = calls.find(({ method }) => method.startsWith("find"));
  const projection = find && !find.method.includes("And") ? (find.args[1] ?? undefined) : undefined;
  const options = find?.args[2];
  const own = [
    projection,
    ...["projection", "select", "fields"].map((key) => option(options, key)),
    ...argumentsTo(calls, "select"),
  ].flatMap(wordsOf);
  const relations = [
    ...populated(option(options, "populate"), undefined),
    ...calls.flatMap(({ method, args }) => (method === "populate" ? populated(args[0], args[1]) : [])),
  ];
  const words = [...own, ...relations.flatMap((one) => one.words)];
  const signed = (sign: string): string[] => words.filter((word) => word.startsWith(sign)).map((word) => word.slice(1));
  const chosen = (list: readonly string[]): string[] => list.filter((word) => !/^[+-]/.test(word));
  return {
    relations: relations.flatMap(({ paths }) => paths),
    only: chosen(own).length > 0 ? [...chosen(own), ...signed("+")] : undefined,
    onlyWithin: chosen(words),
    without: signed("-"),
    reveals: [...signed("+"), ...chosen(words)],
    isCopy: calls.some(({ method }) => method === "lean") || option(options, "lean") === true,
  };
}

/** The runtime's adapter asks a document's schema what it hides. Lean rows have none, so the source is read too. */
export const mongoose: Library = {
  name: "Mongoose",
  packages,
  orm: {
    name: "Mongoose",
    makes: "entities",
    unloadedAs: "bare",
    leavesGaps: true,
    exposes: "every path, also those added later, and whichever references are populated",
    internals: "`$__` and `_doc` in place of its fields",
  },
  adapter: "mongooseAdapter",
  makers: [
    { declared: /\.toJSON$/, gives: "written" },
    { declared: /\.toObject$/, gives: "fields" },
    { declared: /^Query\.(?!then|catch|finally)|^Model\.find/, gives: "loaded" },
    { declared: /^Model(\.(create|insertMany|insertOne|hydrate))?$/, gives: "built" },
    { declared: /^Document\.(save|populate)$/, gives: "same" },
    { declared: /\.(then|catch)$/, gives: "then" },
  ],
  readQuery,
  dataProperty: "_doc",
  hasUndeclaredData: (program, { fields }) =>
    fields.every(({ name }) => name !== "createdAt") && ownTexts(program, /\btimestamps\s*:\s*(true|\{)/).length > 0,
  resultTypes: ["ModifyResult"],
  dataMembers: ["_id", "__v"],
  virtualMembers: ["id"],
  defaultKey: "_id",

  manages: (checker, type) => ancestorFrom(checker, type, packages, ["Document"]) !== undefined,
  // Mongoose makes each document's class itself, so a document is never an instance of the user's class.
  givesLookalike: () => true,
  hasUntypedToJSON,
  masks: (program, field) =>
    filesThatMask(program, field, "transform").length > 0 ||
    filesThatMask(program, field, "get").some(({ text }) => /\btoJSON\b[^}]*\bgetters\s*:\s*true/.test(text)),

  // What `lean()` and `toObject()` give.
  isPlainCopy: (type) =>
    (type.flags & (ts.TypeFlags.Intersection | ts.TypeFlags.Object)) !== 0 &&
    ["_id", "__v"].some((name) => isFromPackage(type.getProperty(name), packages)) &&
    !type.getProperty("$isDefault"),

  // A document is a long intersection, of which the user knows only the type of the data.
  shownAs(checker, type) {
    if (!type.isIntersection() || (type.aliasSymbol && !isFromPackage(type.aliasSymbol, packages))) return undefined;
    const document = type.types.find(
      (one) => symbolOf(one)?.name === "Document" && isFromPackage(symbolOf(one), packages),
    );
    const data = document && typeArgumentsOf(checker, document)[2];
    return data && !(data.flags & ts.TypeFlags.Any) ? data : undefined;
  },

  factsOf(checker, member) {
    const [path] = decoratorsFrom(checker, member, NEST).find(({ name }) => name === "Prop")?.args ?? [];
    // In a schema, an object with no `type` is a nested path. In `@Prop({ … })` it is just options.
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

  models: {
    makers: ["Schema", "model", "discriminator", "createForClass"],
    dataOf: (checker, model) =>
      argumentOf(checker, model, packages, "Schema") ?? argumentOf(checker, model, packages, "Model"),
  },

  schema: { className: "Schema", read: (checker, type, definition) => readPaths(checker, type, definition, 0) },
};
