import ts from "typescript";
import { Declarations } from "./declarations/index.js";
import { compilationOf } from "./emit/index.js";
import { wrapEmit } from "./internals.js";
import type { OutputLayout } from "./output.js";
import { rewriteFile } from "./rewrite.js";

const attached = new WeakSet<ts.Program>();

/** True only the first time: after `ts-patch install`, Nest's program comes to us twice. */
export function claim(program: ts.Program): boolean {
  return !attached.has(program) && attached.add(program).has(program);
}

/** Told of the files that one emit has transformed, and of the transformers that the tool gave it. */
export type EmitListener = (files: readonly ts.SourceFile[], transformers: ts.CustomTransformers | undefined) => void;

/** Makes a program that writes to its output folder emit our code, the generated module and the manifests. */
export function transformOutput(program: ts.Program, layout: OutputLayout, listener?: EmitListener): void {
  const { edits } = compilationOf(program);
  wrapEmit(program, (emit, write, transformers) => {
    const files: ts.SourceFile[] = [];
    const rewrite: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
      const original = ts.getOriginalNode(file, ts.isSourceFile);
      const ofFile = edits.get(original);
      files.push(original);
      return ofFile ? rewriteFile(context, file, ofFile, layout) : file;
    };
    const declarations = new Declarations(program);
    const result = emit(declarations.writer(write), {
      ...transformers,
      before: [rewrite, ...(transformers?.before ?? [])],
      afterDeclarations: [declarations.transformer, ...(transformers?.afterDeclarations ?? [])],
    });

    const diagnostics = [...result.diagnostics];
    for (const { fileName, text } of files.flatMap((file) => layout.moduleWrittenWith(file) ?? [])) {
      write(fileName, text, false, (reason) => diagnostics.push(couldNotWrite(fileName, reason)));
      result.emittedFiles?.push(fileName);
    }
    listener?.(files, transformers);
    return { ...result, diagnostics };
  });
}

/** The compiler's own error for an output that it cannot write. */
function couldNotWrite(fileName: string, reason: string): ts.Diagnostic {
  const messageText = `Could not write file '${fileName}': ${reason}.`;
  const category = ts.DiagnosticCategory.Error;
  return { category, code: 5033, messageText, file: undefined, start: undefined, length: undefined };
}
