import ts from "typescript";

/* Every use of the internals of a project's compiler is here. test/toolchain runs them on each supported version. */

type Diagnose = (file: ts.SourceFile | undefined, ...rest: unknown[]) => readonly ts.Diagnostic[];

interface BuildInfo {
  readonly changeFileSet?: readonly unknown[];
  readonly affectedFilesPendingEmit?: readonly unknown[];
  /** Where the rest is, before TypeScript 5.6. */
  readonly program?: BuildInfo;
}

interface InternalProgram {
  getCommonSourceDirectory(): string;
  getSemanticDiagnostics: Diagnose;
  /** Incremental builds call these two in place of `getSemanticDiagnostics`, and cache only the first one's result. */
  getBindAndCheckDiagnostics: Diagnose;
  getProgramDiagnostics: Diagnose;
  emit: (...args: [...Parameters<ts.Program["emit"]>, ...unknown[]]) => ts.EmitResult;
  emitBuildInfo: () => ts.EmitResult;
  getBuildInfo?: () => BuildInfo | undefined;
  writeFile: ts.WriteFileCallback;
}

type InternalFile = ts.SourceFile & { version?: string; scriptSnapshot?: unknown };

const internal = (program: ts.Program): InternalProgram => program as unknown as InternalProgram;

const MARK = "+cyclesafe.";

export function sourceRootOf(program: ts.Program): string {
  return internal(program).getCommonSourceDirectory();
}

const computed = ts as unknown as {
  getEmitModuleKind(options: ts.CompilerOptions): ts.ModuleKind;
  getEmitScriptTarget(options: ts.CompilerOptions): ts.ScriptTarget;
};

/** The `module` option or its default, which depends on other options and on the compiler's version. */
export function moduleKindOf(options: ts.CompilerOptions): ts.ModuleKind {
  return computed.getEmitModuleKind(options);
}

export function targetOf(options: ts.CompilerOptions): ts.ScriptTarget {
  return computed.getEmitScriptTarget(options);
}

/** The parsed tsconfig, and the paths of those that it extends. */
export function configFileOf(options: ts.CompilerOptions): ts.TsConfigSourceFile | undefined {
  return options.configFile as ts.TsConfigSourceFile | undefined;
}

/** Whether a tool asks for the output file by file and keeps it to itself, as ts-node and ts-loader do. */
export function isServedByFile(program: ts.Program): boolean {
  const { suppressOutputPathCheck } = program.getCompilerOptions();
  const [file] = program.getSourceFiles() as readonly InternalFile[];
  return file?.scriptSnapshot !== undefined || suppressOutputPathCheck === true || isRunByTsNode(program);
}

export function isRunByTsNode(program: ts.Program): boolean {
  return program.getCompilerOptions().outDir?.endsWith(".ts-node") ?? false;
}

export function isTranspileOnly(program: ts.Program): boolean {
  const { suppressOutputPathCheck, noResolve } = program.getCompilerOptions();
  return suppressOutputPathCheck === true && noResolve === true;
}

/**
 * Adds `mark` to the file's version, so that an incremental build emits it again when `mark` changes. Do not call it on
 * a language service's files.
 */
export function markVersion(file: InternalFile, mark: string): void {
  const [version] = file.version?.split(MARK) ?? [];
  if (version !== undefined) file.version = version + MARK + mark;
}

/** Adds diagnostics to each file's own. No incremental build caches them. */
export function addDiagnostics(program: ts.Program, of: (file: ts.SourceFile) => readonly ts.Diagnostic[]): void {
  for (const name of ["getSemanticDiagnostics", "getProgramDiagnostics"] as const) {
    const diagnose = internal(program)[name];
    internal(program)[name] = (file, ...rest) => [
      ...diagnose(file, ...rest),
      ...(file ? of(file) : program.getSourceFiles().flatMap(of)),
    ];
  }
}

export function mapDiagnostics(program: ts.Program, map: (diagnostic: ts.Diagnostic) => ts.Diagnostic[]): void {
  for (const name of ["getSemanticDiagnostics", "getBindAndCheckDiagnostics"] as const) {
    const diagnose = internal(program)[name];
    internal(program)[name] = (...args) => diagnose(...args).flatMap(map);
  }
}

export type Emit = (write: ts.WriteFileCallback, transformers: ts.CustomTransformers | undefined) => ts.EmitResult;

/** Runs `around` in the place of each emit, whoever asks for it. */
export function wrapEmit(program: ts.Program, around: (emit: Emit, ...given: Parameters<Emit>) => ts.EmitResult): void {
  const { emit, writeFile } = internal(program);
  internal(program).emit = (target, write, cancellation, onlyDeclarations, transformers, ...rest) =>
    around(
      (newWrite, newTransformers) => emit(target, newWrite, cancellation, onlyDeclarations, newTransformers, ...rest),
      write ?? writeFile,
      transformers,
    );
}

/** Inserts text before the source map comment. Incremental builds compare an output only up to that comment. */
export function appendToOutput(text: string, addition: string, data: ts.WriteFileCallbackData | undefined): string {
  const positions: { sourceMapUrlPos?: number } | undefined = data;
  const at = positions?.sourceMapUrlPos ?? text.length;
  if (positions?.sourceMapUrlPos !== undefined) positions.sourceMapUrlPos += addition.length;
  return text.slice(0, at) + addition + text.slice(at);
}

export function hasBuilder(program: ts.Program): boolean {
  return internal(program).getBuildInfo !== undefined;
}

/** Whether the incremental builder that owns the program has any file left to emit. */
export function builderHasWork(program: ts.Program): boolean {
  const info = internal(program).getBuildInfo?.();
  const { changeFileSet = [], affectedFilesPendingEmit = [] } = info?.program ?? info ?? {};
  return changeFileSet.length + affectedFilesPendingEmit.length > 0;
}

/** Runs `finish` where a builder would save its state, which is after the last file that it emits. */
export function replaceBuildInfo(program: ts.Program, finish: () => ts.EmitResult): void {
  internal(program).emitBuildInfo = finish;
}

/** Gives an updated node its parent. Later transformers, such as Nest's for Swagger, skip a node that has none. */
export function inPlaceOf(node: ts.Node, updated: ts.Node): ts.Node {
  return updated === node ? node : Object.assign(updated, { parent: node.parent });
}

/** `ts.sys.readDirectory`, with other ways to list a folder and to follow a link. */
export function matchFiles(
  [directory, extensions, exclude, include, depth]: Parameters<ts.System["readDirectory"]>,
  list: (directory: string) => { files: string[]; directories: string[] },
  realpath: (name: string) => string,
): string[] {
  const { matchFiles: match } = ts as unknown as { matchFiles: (...args: unknown[]) => string[] };
  const { useCaseSensitiveFileNames } = ts.sys;
  return match(
    directory,
    extensions,
    exclude,
    include,
    useCaseSensitiveFileNames,
    process.cwd(),
    depth,
    list,
    realpath,
  );
}

/**
 * Runs `emit` with the program switched to that module format. That saves a second program where a process needs both.
 */
export function emittingAs(format: "esm" | "cjs", program: ts.Program, file: ts.SourceFile, emit: () => void): void {
  const options = program.getCompilerOptions();
  const [{ module }, { impliedNodeFormat }] = [options, file];
  const { CommonJS, ESNext, Node16 } = ts.ModuleKind;
  // Where the project asks for CommonJS, `import()` becomes `require()` and finds files as that does.
  options.module = format === "cjs" && options.projectModule === CommonJS ? CommonJS : Node16;
  file.impliedNodeFormat = format === "cjs" ? CommonJS : ESNext;
  try {
    emit();
  } finally {
    options.module = module;
    file.impliedNodeFormat = impliedNodeFormat;
  }
}
