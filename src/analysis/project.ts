import ts from "typescript";
import { compileErrors } from "../diagnostics/compile.js";
import type { Problem } from "../model/problem.js";
import { remember } from "../shared/memo.js";
import { type Analysis, analysisOf } from "./analysis.js";
import { kindOf } from "./calls/table.js";
import { ownSourcesOf, placeOf } from "./compiler/symbols.js";
import { tagsOf } from "./tags/file-tags.js";
import { type Use, usesIn } from "./calls/uses.js";
import { Validator } from "./checks/validate.js";

/** All that a program asks of cyclesafe, and all that is wrong with it. */
export interface Project {
  readonly analysis: Analysis;
  /** The files that are compiled. */
  readonly files: readonly ts.SourceFile[];
  readonly uses: readonly Use[];
  readonly problems: readonly Problem[];
}

const projects = new WeakMap<ts.Program, Project>();

export function projectOf(program: ts.Program): Project {
  return remember(projects, program, () => survey(analysisOf(program), true));
}

/**
 * Lint passes `withStringify: false`. `JSON.stringify` calls never have problems, and finding the types of all their
 * arguments is too slow for an editor.
 */
export function survey(analysis: Analysis, withStringify: boolean): Project {
  const { program, config, annotations, subtypes, codecs } = analysis;
  const files = ownSourcesOf(program);
  const found = files.map((file) => usesIn(analysis, file, withStringify));
  const uses = found.flatMap((one) => one.uses);
  const writing = new Validator(analysis, "write");
  const reading = new Validator(analysis, "read");

  const tags = files.map(tagsOf);
  const allOptions = [
    ...tags.flatMap(({ types, fields }) => [...types.values(), ...fields.values()]),
    ...config.types.flatMap(({ options, fields }) => [options, ...fields.values()]),
  ];
  for (const options of allOptions) {
    const codec = options.get("with");
    if (codec) codecs.resolve(codec);
  }
  const problems = [
    ...config.problems,
    ...tags.flatMap((one) => one.problems),
    ...annotations.problems,
    ...subtypes.problems,
    ...found.flatMap((one) => one.problems),
    ...annotations.inProject.flatMap(({ type, declaration }) =>
      writing.problemsOf(analysis.idOf(type), placeOf(declaration)),
    ),
    ...uses.flatMap((use) => problemsOfUse(use, kindOf(use.name).reads ? reading : writing)),
    ...codecs.problems,
  ];
  const distinct = new Map(problems.map((one) => [JSON.stringify([one.code, one.place ?? one.text]), one]));
  return { analysis, files, uses, problems: [...distinct.values()] };
}

function problemsOfUse({ name, call, type }: Use, validator: Validator): Problem[] {
  // `JSON.stringify` takes any value, so its replacement must too. What cannot be described is handled at run time.
  if (type === undefined || name === "JSON.stringify") return [];
  const place = placeOf(
    call.typeArguments?.[0] ?? (kindOf(name).typedBy === "argument" ? call.arguments[0] : undefined) ?? call,
  );
  const isInGeneric = ts.findAncestor(
    call,
    (node) => (node as { typeParameters?: unknown }).typeParameters !== undefined,
  );
  const parameter = isInGeneric && validator.typeParameterIn(type);
  if (parameter) return [{ ...compileErrors.unresolvedTypeParameter(name, parameter), place }];
  return validator.problemsOf(type, place);
}
