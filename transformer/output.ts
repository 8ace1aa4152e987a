import path from "node:path";
import ts from "typescript";
import { setupErrors } from "../src/diagnostics/setup.js";
import type { Message } from "../src/model/problem.js";
import { carriedFingerprint } from "./declarations/index.js";
import { compilationOf } from "./emit/index.js";
import { fingerprint, hash } from "./fingerprint.js";
import { moduleKindOf, sourceRootOf } from "./internals.js";
import { usesGenerated } from "./rewrite.js";
import { formatOf, relativeSpecifier, type Specifiers } from "./specifiers.js";

export interface GeneratedModule {
  readonly fileName: string;
  readonly text: string;
}

/** The error if the compiler options give output that cannot import a generated module. */
export function unsupportedOutput(options: ts.CompilerOptions): Message | undefined {
  const module = moduleKindOf(options);
  if (options.noEmit || options.emitDeclarationOnly) return undefined;
  if (options["outFile" as string]) return setupErrors.unsupportedOutput('"outFile"');
  if (module !== ts.ModuleKind.CommonJS && module < ts.ModuleKind.ES2015)
    return setupErrors.unsupportedOutput(`"module": "${ts.ModuleKind[module].toLowerCase()}"`);
  // The next build would take the generated module for a source.
  return options.allowJs && !options.outDir ? setupErrors.unsupportedOutput('"allowJs" and no "outDir"') : undefined;
}

/** Where a build puts the generated module: once at the root of its output, for each kind of file that imports it. */
export class OutputLayout implements Specifiers {
  readonly #program: ts.Program;
  readonly #options: ts.CompilerOptions;
  readonly #sourceRoot: string;
  readonly #stem: string;
  readonly #rootIsEsm: boolean;
  readonly #modules = new Map<ts.SourceFile, GeneratedModule>();

  constructor(program: ts.Program) {
    const options = program.getCompilerOptions();
    this.#program = program;
    this.#options = options;
    this.#sourceRoot = sourceRootOf(program);
    const outDir = options.outDir ?? this.#sourceRoot;
    const config = typeof options.configFilePath === "string" ? options.configFilePath : this.#sourceRoot;
    // Several projects can share one output folder.
    this.#stem = `cyclesafe.generated.${hash(path.posix.relative(outDir, config)).slice(0, 8)}`;
    const fileName = path.posix.join(this.#sourceRoot, `${this.#stem}.ts`);
    const impliedNodeFormat = ts.getImpliedNodeFormatForFile(fileName, undefined, ts.sys, options);
    this.#rootIsEsm = formatOf({ fileName, impliedNodeFormat }, options) === "esm";

    const compilation = compilationOf(program);
    const names = new Set<string>();
    for (const file of program.getSourceFiles()) {
      const edits = compilation.edits.get(file);
      if (!edits || !usesGenerated(edits)) continue;
      const name = this.#nameFor(file);
      if (names.has(name)) continue;
      names.add(name);
      const text = compilation.moduleText(formatOf(file, options));
      this.#modules.set(file, { fileName: path.posix.join(outDir, name), text });
    }
  }

  generated(from: ts.SourceFile): string {
    return relativeSpecifier(from, path.posix.join(this.#sourceRoot, this.#nameFor(from)));
  }

  file(from: ts.SourceFile, to: ts.SourceFile): string {
    const keepsJsx = this.#options.jsx === ts.JsxEmit.Preserve;
    return relativeSpecifier(from, to.fileName.replace(/[jt]s(x?)$/, keepsJsx ? "js$1" : "js"));
  }

  /** Each generated module is written along with the first file that imports it. */
  moduleWrittenWith(file: ts.SourceFile): GeneratedModule | undefined {
    return this.#modules.get(file);
  }

  /** Changes whenever the same source text has to be emitted again. */
  stampOf(file: ts.SourceFile): string {
    const edits = compilationOf(this.#program).edits.get(file);
    const generated = edits && this.generated(file);
    return hash(fingerprint(edits), generated, this.#modules.get(file)?.text, carriedFingerprint(this.#program, file));
  }

  #nameFor(file: ts.SourceFile): string {
    const isEsm = formatOf(file, this.#options) === "esm";
    const isPlain = isEsm === this.#rootIsEsm && !/\.[cm][jt]s$/.test(file.fileName);
    return this.#stem + (isPlain ? ".js" : isEsm ? ".mjs" : ".cjs");
  }
}
