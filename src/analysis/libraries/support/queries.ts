import type ts from "typescript";
import { cacheByOwner } from "../../../shared/memo.js";
import { ownSourcesOf } from "../../compiler/symbols.js";

/** The value of an argument, as far as the source shows it. A class becomes its name, and anything unknown `null`. */
export type Literal = string | number | boolean | null | undefined | Literal[] | { readonly [key: string]: Literal };

export interface QueryCall {
  readonly method: string;
  readonly args: readonly Literal[];
}

/** What a query loads. A name with dots is a member of a relation: `author.name`. */
export interface Loading {
  readonly relations: readonly string[];
  /** The columns, where the query chooses them. */
  readonly only?: readonly string[];
  /** The chosen columns of relations. A relation that has none here is loaded whole. */
  readonly onlyWithin?: readonly string[];
  readonly without?: readonly string[];
  /** Hidden columns that it asks for. */
  readonly reveals?: readonly string[];
  readonly revealsAll?: boolean;
  readonly loadsEager?: boolean;
  /** The property of the result that holds the entities, if it has one. */
  readonly envelope?: string;
  /** It gives plain objects in place of entities. */
  readonly isCopy?: boolean;
}

export function isText(literal: Literal): literal is string {
  return typeof literal === "string";
}

export function option(options: Literal, name: string): Literal {
  return options && typeof options === "object" && !Array.isArray(options) ? options[name] : undefined;
}

export function listOf(literal: Literal): Literal[] {
  return Array.isArray(literal) ? literal : literal === undefined ? [] : [literal];
}

/** The names in `"a"`, `["a", "b.c"]` or `{ a: true, b: { c: true } }`. */
export function pathsIn(literal: Literal): string[] {
  if (isText(literal)) return [literal];
  if (Array.isArray(literal)) return literal.flatMap(pathsIn);
  if (!literal || typeof literal !== "object") return [];
  return Object.entries(literal).flatMap(([key, value]) => (value ? [key, ...prefixed(key, pathsIn(value))] : []));
}

export function prefixed(name: string, paths: readonly string[]): string[] {
  return paths.map((path) => `${name}.${path}`);
}

/** The first argument of each call of the method. */
export function argumentsTo(calls: readonly QueryCall[], method: string): Literal[] {
  return calls.filter((call) => call.method === method).map(({ args }) => args[0]);
}

const matching = cacheByOwner<ts.SourceFile[]>();

export function ownFilesMatching(program: ts.Program, pattern: RegExp): ts.SourceFile[] {
  return matching(program, String(pattern), () => ownSourcesOf(program).filter(({ text }) => pattern.test(text)));
}

/** The text of each of the project's files that matches the pattern. */
export function ownTexts(program: ts.Program, pattern: RegExp): string[] {
  return ownFilesMatching(program, pattern).map(({ text }) => text);
}
