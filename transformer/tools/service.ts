import ts from "typescript";
import { setupErrors } from "../../src/diagnostics/setup.js";
import { report } from "../diagnostics.js";
import { compilationOf } from "../emit/index.js";
import { addDiagnostics, isRunByTsNode, isTranspileOnly, wrapEmit } from "../internals.js";
import { rewriteFile } from "../rewrite.js";
import { Delivery } from "../session/delivery.js";
import { mayUseCyclesafe } from "../session/mentions.js";
import { buildError } from "../supported.js";
import { countCodecsAsUsed } from "../unused.js";

/** The stamp under which each file was last emitted, by tsconfig and file. */
const emitted = new Map<string, string>();

let isRelieved = false;

/**
 * Turns off `attachToService`. Our Jest and webpack plugins call it, so that a patched compiler does not transform
 * twice.
 */
export function relieveServices(): void {
  isRelieved = true;
}

/** For a tool that runs a language service on ts-patch's compiler: ts-node, ts-loader or an editor. */
export function attachToService(program: ts.Program): void {
  if (!isTranspileOnly(program)) countCodecsAsUsed(program);
  if (isRelieved) return;
  const refusal = process.env.TS_JEST
    ? setupErrors.jestCache()
    : isTranspileOnly(program)
      ? setupErrors.transpileOnly()
      : undefined;
  if (refusal) {
    addTransformer(program, () => (file) => {
      if (mayUseCyclesafe(file.text)) throw buildError(refusal);
      return file;
    });
    return;
  }

  // A service makes many programs that it never emits from, so nothing is computed until it is needed.
  const delivery = new Delivery(program, "cache");
  const { configFilePath } = program.getCompilerOptions();
  const keyOf = ({ fileName }: ts.SourceFile): string => JSON.stringify([configFilePath, fileName]);
  addTransformer(program, (context) => (file) => {
    const original = ts.getOriginalNode(file, ts.isSourceFile);
    const edits = compilationOf(program).edits.get(original);
    emitted.set(keyOf(original), delivery.stampOf(original));
    return edits ? rewriteFile(context, file, edits, delivery) : file;
  });
  // ts-node asks only about the files that it runs, and a file of interfaces is never one of them.
  report(program, isRunByTsNode(program) ? "each" : "first");
  addDiagnostics(program, (file) => {
    const stamp = emitted.get(keyOf(file));
    if (stamp === undefined || stamp === delivery.stampOf(file)) return [];
    const { code, text } = setupErrors.loaderCache();
    return [{ category: ts.DiagnosticCategory.Error, code, messageText: text, file, start: 0, length: 0 }];
  });
}

function addTransformer(program: ts.Program, transformer: ts.TransformerFactory<ts.SourceFile>): void {
  wrapEmit(program, (emit, write, transformers) =>
    emit(write, { ...transformers, before: [transformer, ...(transformers?.before ?? [])] }),
  );
}
