import type ts from "typescript";
import { projectOf } from "../../src/analysis/project.js";
import type { Problem } from "../../src/model/problem.js";
import { editsOf, type FileEdits } from "./edits.js";
import { emitDeclarations, emitModule, type ModuleFormat } from "./module.js";
import { planOf } from "./plan.js";

export type { ClassEdit, CodecEdit, FileEdits } from "./edits.js";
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
  let compilation = compilations.get(program);
  if (!compilation) {
    const project = projectOf(program);
    const plan = planOf(project);
    const { code, classes } = emitDeclarations(project, plan);
    const { byFile, exports } = editsOf(project, plan, classes);
    compilation = {
      problems: project.problems,
      edits: byFile,
      moduleText: (format) => emitModule(plan, code, exports, format),
    };
    compilations.set(program, compilation);
  }
  return compilation;
}
