import type ts from "typescript";
import { isOwnSource } from "../../analysis/compiler/symbols.js";
import { LiveProgram } from "../../programs/live-program.js";
import { CliError } from "../exit.js";
import { count, showProgress } from "../terminal.js";
import { compileErrors, syntaxError } from "./compile-errors.js";
import { nameOf } from "./formats.js";
import { type Batch, planFor } from "./plan.js";
import { inOrder, type Outcome, type Report } from "./report.js";
import { type ActiveRule, lint, rulesOf } from "./rules.js";
import { missingInstall, untypedImports } from "./untyped-imports.js";

export interface Request {
  readonly paths: readonly string[];
  readonly tsconfig: string | undefined;
  readonly config: "recommended" | "strict";
  readonly skipped: readonly string[];
}

const EXAMPLES = 3;

export function runCheck({ paths, tsconfig, config, skipped }: Request): Outcome {
  const rules = rulesOf(config, skipped);
  const { batches, unlisted } = planFor(paths, tsconfig);
  const total = batches.reduce((sum, { files }) => sum + files.length, unlisted.length);
  const run = new Run(rules, new Set(unlisted), total);
  for (const batch of batches) run.check(batch);
  if (run.checked.size + run.failures.size === 0) {
    const where =
      tsconfig === undefined ? paths.join(", ") || process.cwd() : [nameOf(tsconfig), ...paths].join(" and ");
    throw new CliError(`There are no TypeScript files to check in ${where}.`);
  }

  const left = tsconfig === undefined ? unlisted.filter((file) => !run.checked.has(file)) : [];
  const untyped = [...run.untyped];
  const notes = [
    left.length > 0 &&
      `Left out ${count(left.length, "file")} that no tsconfig includes: ${some(left.map((file) => nameOf(file)))}.`,
    untyped.length > 0 &&
      `Found no types for ${count(untyped.length, "import")}, whose values the rules cannot see: ${some(untyped)}.`,
  ].filter((note) => note !== false);
  return { reports: inOrder(run.reports), checked: run.checked.size, notes, failures: [...run.failures] };
}

function some(names: readonly string[]): string {
  return names.slice(0, EXAMPLES).join(", ") + (names.length > EXAMPLES ? ` and ${names.length - EXAMPLES} more` : "");
}

class Run {
  readonly reports: Report[] = [];
  readonly checked = new Set<string>();
  readonly failures = new Set<string>();
  readonly untyped = new Set<string>();
  readonly #rules: readonly ActiveRule[];
  readonly #unlisted: ReadonlySet<string>;
  readonly #total: number;
  #last: LiveProgram | undefined;

  constructor(rules: readonly ActiveRule[], unlisted: ReadonlySet<string>, total: number) {
    this.#rules = rules;
    this.#unlisted = unlisted;
    this.#total = total;
  }

  check({ project, files }: Batch): void {
    if (project.error !== undefined) {
      this.failures.add(project.error);
      return;
    }
    this.#show(`reading ${nameOf(project.tsconfig) || "the files"}`);
    const live = new LiveProgram(project);
    const { program } = live;
    // Close the last program only now, so that the new one could reuse its parsed files.
    this.#last?.close();
    this.#last = live;

    const imported = [...this.#unlisted].filter((name) => {
      const file = program.getSourceFile(name);
      return file && isOwnSource(program, file);
    });
    const sources = new Set<ts.SourceFile>();
    for (const name of [...files, ...imported].filter((one) => !this.checked.has(one))) {
      const file = program.getSourceFile(name);
      if (!file) this.failures.add(`${nameOf(name)} cannot be read.`);
      else if (this.#lint(program, file, name)) sources.add(file);
    }
    if (sources.size > 0) this.reports.push(...compileErrors(program, sources, project.tsconfig));
  }

  /** Gives whether the file could be parsed. */
  #lint(program: ts.Program, file: ts.SourceFile, name: string): boolean {
    this.#show(nameOf(name));
    const untyped = untypedImports(program, file);
    const remedy = missingInstall(name, untyped);
    if (remedy) this.failures.add(remedy);
    else for (const specifier of untyped) this.untyped.add(specifier);

    const broken = syntaxError(program, file);
    try {
      this.reports.push(...(broken ? [broken] : lint(program, file, this.#rules)));
      this.checked.add(name);
    } catch (error) {
      const cause = (error instanceof Error && error.stack) || String(error);
      this.failures.add(`${nameOf(name)} could not be checked. This is a bug in cyclesafe.\n${cause}`);
    }
    return !broken;
  }

  #show(activity: string): void {
    showProgress(`Checked ${this.checked.size} of ${this.#total}: ${activity}`);
  }
}
