import { type Node, type ParseError, parse, parseTree, printParseErrorCode } from "jsonc-parser";
import { isJsonObject } from "../../analysis/annotations/config.js";
import { CliError } from "../exit.js";
import type { Workspace } from "../project/workspace.js";
import { lineAt, type Syntax } from "./syntax.js";

export type Json = Readonly<Record<string, unknown>>;

const LENIENT = { allowTrailingComma: true, allowEmptyContent: true };

/** The value if it is an object, or else an empty one. Reporting a malformed config is left to its own tool. */
export function asObject(value: unknown): Json {
  return isJsonObject(value) ? value : {};
}

export function asList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

/** Reads JSON with comments. A file that is missing or empty counts as `{}`. */
export function readJson(workspace: Workspace, file: string): Json {
  const text = workspace.read(file) ?? "";
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, LENIENT);
  const [error] = errors;
  if (error) {
    const cause = printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&");
    throw new CliError(
      `${workspace.nameOf(file)}:${lineAt(text, error.offset)} is not valid JSON: ${cause.toLowerCase()}.`,
    );
  }
  if (value !== undefined && !isJsonObject(value))
    throw new CliError(`${workspace.nameOf(file)} has to hold an object.`);
  return value ?? {};
}

export function jsonSyntax(text: string): Syntax | undefined {
  const tree = parseTree(text, [], LENIENT);
  return tree && syntaxOf(tree);
}

function syntaxOf({ type, offset, length, value, children = [] }: Node): Syntax {
  const span = { start: offset, end: offset + length };
  if (type !== "object" && type !== "array") return { ...span, kind: "literal", value };
  const items = children.map((child) => {
    const [key, member = child] = type === "object" ? (child.children ?? []) : [];
    const end = child.offset + child.length;
    return { start: child.offset, end, key: key?.value as string | undefined, value: syntaxOf(member) };
  });
  return { ...span, kind: type === "object" ? "object" : "list", items };
}
