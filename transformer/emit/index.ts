import type ts from "typescript";
import { type Project, projectOf } from "../../src/analysis/project.js";
import { TOO_MANY_TYPES } from "../../src/diagnostics/compile.js";
import type { Problem } from "../../src/model/problem.js";
import { remember } from "../../src/shared/memo.js";
import { editsOf, type FileEdits } from "./edits.js";
import { emitDeclarations, emitModule, type ModuleFormat } from "./module.js";
import { planOf } from "./plan.js";

export type { ClassEdit, CodecEdit, FileEdits, GuardEdit } from "./edits.js";
export type { ModuleFormat };

/** All that cyclesafe makes of a program, before any build tool decides where it goes. */
export interface Compilation {
  readonly problems: readonly Problem[];
  readonly edits: ReadonlyMap<ts.SourceFile, FileEdits>;
  /** The one generated module. It imports only the runtime, so files can load it in any order. */
  moduleText(format: ModuleFormat): string;
}

const compilations = new WeakMap<ts.Program, Compilation>();

export function compilationOf(program: ts.Program): Compilation {
  return remember(compilations, program, () => compile(projectOf(program)));
}

function compile(project: Project): Compilation {
  const { problems } = project;
  // Generating code for that many types would take minutes, for a build that has failed anyway.
  if (problems.some(({ code }) => code === TOO_MANY_TYPES)) return { problems, edits: new Map(), moduleText: () => "" };
  const plan = planOf(project);
  const { code, classes } = emitDeclarations(project, plan);
  const { byFile, exports } = editsOf(project, plan, classes);
  return { problems, edits: byFile, moduleText: (format) => emitModule(plan, code, exports, format) };
}
