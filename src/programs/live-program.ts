import path from "node:path";
import ts from "typescript";
import type { LoadedProject } from "./tsconfig.js";

/** Projects that are open at one time share the files that they have in common. */
const registry = ts.createDocumentRegistry(
  ts.sys.useCaseSensitiveFileNames,
  undefined,
  ts.JSDocParsingMode.ParseForTypeInfo,
);

const timeOf = (file: string): string => String(ts.sys.getModifiedTime?.(file)?.getTime());

/** A project's program, which is rebuilt only as far as its files have changed. References need not be built. */
export class LiveProgram {
  #project: LoadedProject;
  #version = 0;
  /** What an editor holds, until the file is saved. */
  readonly #unsaved = new Map<string, { readonly text: string; readonly time: string }>();
  readonly #service: ts.LanguageService;

  constructor(project: LoadedProject) {
    this.#project = project;
    const host: ts.LanguageServiceHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
      ...ts.sys,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      useSourceOfProjectReferenceRedirect: () => true,
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
      getProjectVersion: () => String(this.#version),
      getCompilationSettings: () => this.#project.config.options,
      getProjectReferences: () => this.#project.config.projectReferences,
      getScriptFileNames: () => this.#project.config.fileNames,
      getDefaultLibFileName: (options) => ts.getDefaultLibFilePath(options),
      getScriptVersion: (file) => this.#unsavedText(file) ?? timeOf(file),
      getScriptSnapshot: (file) => {
        const text = this.#unsavedText(file) ?? ts.sys.readFile(file);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
    };
    this.#service = ts.createLanguageService(host, registry);
  }

  get program(): ts.Program {
    // It is undefined only for a syntax-only service.
    return this.#service.getProgram() as ts.Program;
  }

  /** Switches to a newly read config, after which the program checks every file for changes. */
  follow(project: LoadedProject): void {
    if (project !== this.#project) this.#version++;
    this.#project = project;
  }

  setText(file: string, text: string): void {
    if (this.program.getSourceFile(file)?.text === text) return;
    this.#unsaved.set(path.resolve(file), { text, time: timeOf(file) });
    this.#version++;
  }

  close(): void {
    this.#service.dispose();
  }

  #unsavedText(file: string): string | undefined {
    const unsaved = this.#unsaved.get(path.resolve(file));
    return unsaved && unsaved.time === timeOf(file) ? unsaved.text : undefined;
  }
}
