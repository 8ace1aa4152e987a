import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { ownSourcesOf } from "../analysis/compiler/symbols.js";
import { memoize, memoizePair } from "../shared/memo.js";

const VITE_CONFIGS = ["ts", "mts", "js", "mjs"].map((extension) => `vite.config.${extension}`);
const RESOLUTION = { moduleResolution: ts.ModuleResolutionKind.Bundler, module: ts.ModuleKind.ESNext };

/** The project's source files, without its tests. */
export const appFiles = memoize(({ program }: Analysis): readonly ts.SourceFile[] =>
  ownSourcesOf(program).filter(({ fileName }) => !/[.-](spec|test|stories)\.\w+$/.test(fileName)),
);

/** Whether the pattern occurs in the app's source or in its Vite config. */
export const hasSetting = memoizePair(
  (analysis: Analysis, setting: RegExp): boolean =>
    appFiles(analysis).some(({ text }) => setting.test(text)) ||
    VITE_CONFIGS.some((name) => setting.test(ts.sys.readFile(`${analysis.config.directory}/${name}`) ?? "")),
);

export const canImport = memoizePair(
  ({ config }: Analysis, name: string): boolean =>
    !!ts.resolveModuleName(name, `${config.directory}/index.ts`, RESOLUTION, ts.sys).resolvedModule,
);
