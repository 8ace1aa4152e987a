import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import ts from "typescript";
import { ownSourcesOf } from "../../src/analysis/compiler/symbols.js";
import { setupErrors } from "../../src/diagnostics/setup.js";
import { claim, transformOutput } from "../attach.js";
import { diagnosticsOf, report } from "../diagnostics.js";
import { builderHasWork, hasBuilder, markVersion, replaceBuildInfo } from "../internals.js";
import { OutputLayout, unsupportedOutput } from "../output.js";
import { readTsconfig } from "../session/tsconfig.js";
import { SessionPool } from "../session/session-pool.js";
import { buildError } from "../supported.js";
import { countCodecsAsUsed } from "../unused.js";

/** The stamp under which this process last emitted each file. */
const emitted = new Map<string, string>();

/** Nest CLI calls this when its compiler has already chosen the files to emit, and before it emits them. */
export function nestTransformer(program: ts.Program): ts.TransformerFactory<ts.SourceFile> {
  if (!program.getSourceFiles().every(ts.isSourceFile)) throw buildError(setupErrors.twoCompilers(ts.version));
  if (!hasBuilder(program)) return loaderTransformer(program);
  if (claim(program)) attachToBuilder(program);
  return () => (file) => file;
}

function attachToBuilder(program: ts.Program): void {
  const options = program.getCompilerOptions();
  const refusal = unsupportedOutput(options);
  if (refusal) throw buildError(refusal);
  discardBuildInfo(program);
  // In watch mode, Nest keeps using the options that it started with, so read our entry again.
  if (emitted.size > 0 && typeof options.configFilePath === "string")
    options.plugins = readTsconfig(options.configFilePath).options.plugins;

  const layout = new OutputLayout(program);
  const files = ownSourcesOf(program);
  const isStale = (file: ts.SourceFile): boolean => {
    const module = layout.moduleWrittenWith(file);
    return emitted.get(file.fileName) !== layout.stampOf(file) || (!!module && !ts.sys.fileExists(module.fileName));
  };
  let nestTransformers: ts.CustomTransformers | undefined;
  transformOutput(program, layout, (done, transformers) => {
    nestTransformers ??= transformers;
    for (const file of done) emitted.set(file.fileName, layout.stampOf(file));
  });
  countCodecsAsUsed(program);
  if (options.noEmitOnError) report(program, "first");

  // The builder misses files that are stale only because a type changed. Emit those last, with Nest's own transformers.
  replaceBuildInfo(program, () => {
    const results = (nestTransformers ? files.filter(isStale) : []).map((file) =>
      program.emit(file, undefined, undefined, false, nestTransformers),
    );
    const ours = options.noEmitOnError ? [] : diagnosticsOf(program);
    return { emitSkipped: false, diagnostics: [...results.flatMap(({ diagnostics }) => diagnostics), ...ours] };
  });
  // We get Nest's transformers only during an emit, so make one file always count as changed.
  if (files[0]) markVersion(files[0], randomUUID());
}

/** Under Nest we never save a .tsbuildinfo. If there is one, it describes output without our code, so remove it. */
function discardBuildInfo(program: ts.Program): void {
  const options = program.getCompilerOptions();
  const buildInfo = ts.getTsBuildInfoEmitOutputFilePath(options);
  if (buildInfo === undefined || !ts.sys.fileExists(buildInfo)) return;
  rmSync(buildInfo);
  if (emitted.size === 0 && !builderHasWork(program)) throw buildError(setupErrors.foreignBuildInfo(buildInfo));
}

/** With webpack, Nest passes ts-loader's first program, which is soon replaced. So use a program of our own. */
function loaderTransformer(program: ts.Program): ts.TransformerFactory<ts.SourceFile> {
  if (process.argv.some((argument) => /^(--watch|-w)$/.test(argument))) throw buildError(setupErrors.loaderCache());
  const { configFilePath } = program.getCompilerOptions();
  const pool = new SessionPool("cache", typeof configFilePath === "string" ? configFilePath : undefined);
  return (context) => (file) => pool.snapshotWith(file.fileName)?.rewrite(context, file) ?? file;
}
