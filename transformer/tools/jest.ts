import { utimesSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";
import { setupErrors } from "../../src/diagnostics/setup.js";
import { remember } from "../../src/shared/memo.js";
import { hash } from "../fingerprint.js";
import { withSlashes } from "../session/file-names.js";
import { SessionPool } from "../session/session-pool.js";
import { buildError } from "../supported.js";
import { relieveServices } from "./service.js";

interface TransformOptions {
  readonly config: { readonly rootDir: string };
  readonly supportsStaticESM?: boolean;
}

type Step<Result> = (source: string, fileName: string, options: TransformOptions) => Result;

interface JestTransformer {
  readonly getCacheKey: Step<string>;
  readonly getCacheKeyAsync: Step<Promise<string>>;
  readonly process: Step<unknown>;
  readonly processAsync: Step<Promise<unknown>>;
}

interface TsJestOptions {
  readonly tsconfig?: unknown;
  readonly astTransformers?: { readonly before?: readonly unknown[] };
}

/** What ts-jest hands to the factory of an AST transformer. */
interface TsJestCompiler {
  readonly configSet?: { readonly parsedTsConfig: ts.ParsedCommandLine; readonly compilerModule: { version: string } };
}

const pools = new Map<string | undefined, SessionPool>();

function poolFor(tsconfig: string | undefined): SessionPool {
  relieveServices();
  return remember(pools, tsconfig, () => new SessionPool("cache", tsconfig));
}

/** How each file was last served in this process. */
const served = new Map<string, { readonly pool: SessionPool; readonly stamp: string | undefined }>();

function isWatching(): boolean {
  return process.argv.some((argument) => /^--watch(All)?(=true)?$/.test(argument));
}

/**
 * In watch mode with one worker, Jest reuses an output until its source's timestamp changes, and never asks for our
 * cache key. So touch the files whose types have changed.
 */
function touchStaleFiles(): void {
  for (const [fileName, { pool, stamp }] of served) {
    const snapshot = pool.snapshotWith(fileName);
    if (!snapshot || snapshot.stampOf(withSlashes(fileName)) === stamp) continue;
    served.delete(fileName);
    utimesSync(fileName, new Date(), new Date());
  }
}

/** Runs in ts-jest. It has a program of its own, since ts-jest has none under `isolatedModules`. */
export function tsJestTransformer(
  { configSet }: TsJestCompiler,
  { keyed = false, tsconfig }: { readonly keyed?: boolean; readonly tsconfig?: string } = {},
): ts.TransformerFactory<ts.SourceFile> {
  if (configSet && configSet.compilerModule.version !== ts.version)
    throw buildError(setupErrors.twoCompilers(ts.version));
  if (!keyed && isWatching()) throw buildError(setupErrors.jestCache());
  const own = configSet?.parsedTsConfig.options.configFilePath;
  const pool = poolFor(!keyed && typeof own === "string" ? own : tsconfig);
  return (context) => (file) => pool.snapshotWith(file.fileName)?.rewrite(context, file) ?? file;
}

/** ts-jest with our transformer in it, and with a cache key that follows the types that a file serializes. */
export function createJestTransformer(options: TsJestOptions = {}): JestTransformer {
  let setUp: { tsJest: JestTransformer; pool: SessionPool } | undefined;
  // Jest makes a transformer for each test file.
  for (const pool of pools.values()) pool.invalidate();
  if (isWatching()) touchStaleFiles();

  // Jest passes `rootDir` only with each file, so set up on the first one.
  const prepare = ({ config: { rootDir } }: TransformOptions): NonNullable<typeof setUp> => {
    if (!setUp) {
      const tsconfig =
        typeof options.tsconfig === "string"
          ? path.resolve(rootDir, options.tsconfig.replace("<rootDir>", "."))
          : undefined;
      setUp = { tsJest: loadTsJest(rootDir, options, tsconfig), pool: poolFor(tsconfig) };
    }
    return setUp;
  };

  const getCacheKey: Step<string> = (source, fileName, transformOptions) => {
    const { tsJest, pool } = prepare(transformOptions);
    const snapshot = pool.snapshotWith(fileName);
    const stamp = snapshot?.stampOf(withSlashes(fileName));
    served.set(fileName, { pool, stamp });
    // Jest's cache can outlive node_modules/.cache, so make sure that the generated module still exists.
    const modules = stamp && [snapshot?.delivery.deliver("cjs")];
    if (stamp && transformOptions.supportsStaticESM) snapshot?.delivery.deliver("esm");
    return hash(tsJest.getCacheKey(source, fileName, transformOptions), stamp, modules);
  };

  return {
    getCacheKey,
    getCacheKeyAsync: (...args) => Promise.resolve(getCacheKey(...args)),
    process: (...args) => prepare(args[2]).tsJest.process(...args),
    processAsync: (...args) => prepare(args[2]).tsJest.processAsync(...args),
  };
}

function loadTsJest(rootDir: string, options: TsJestOptions, tsconfig: string | undefined): JestTransformer {
  const load = createRequire(path.join(rootDir, "package.json"));
  try {
    load.resolve("ts-jest");
  } catch {
    throw buildError(setupErrors.missingTsJest());
  }
  const { TsJestTransformer } = load("ts-jest") as { TsJestTransformer: new (options: object) => JestTransformer };
  const ours = { path: createRequire(import.meta.url).resolve("./compiler.cjs"), options: { keyed: true, tsconfig } };
  const before = [ours, ...(options.astTransformers?.before ?? [])];
  return new TsJestTransformer({ ...options, astTransformers: { ...options.astTransformers, before } });
}
