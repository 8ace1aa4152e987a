import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { cacheByOwner, remember } from "../shared/memo.js";
import { isOwnSource } from "../analysis/compiler/symbols.js";
import type { Handling } from "./sent.js";
import { NATIVE } from "./serializers.js";
import type { Row } from "./table.js";

const VITE_CONFIGS = ["ts", "mts", "js", "mjs"].map((extension) => `vite.config.${extension}`);
const RESOLUTION = { moduleResolution: ts.ModuleResolutionKind.Bundler, module: ts.ModuleKind.ESNext };
const files = new WeakMap<ts.Program, ts.SourceFile[]>();
const answers = cacheByOwner<boolean>();

/** What the row's sink does with its value in this project. */
export function handlingOf(analysis: Analysis, row: Row, sink: ts.Node): Handling {
  const { serializer = NATIVE, configured, path, passes, audience } = row;
  const { text } = sink.getSourceFile();
  const isConfigured =
    configured && (configured.at?.test(text) ? configured.by.test(text) : hasSetting(analysis, configured.by));
  return { serializer: isConfigured ? configured.serializer : serializer, path, passes, audience };
}

function hasSetting(analysis: Analysis, text: RegExp): boolean {
  return answers(
    analysis,
    `setting ${text.source}`,
    () =>
      appFiles(analysis).some((file) => text.test(file.text)) ||
      VITE_CONFIGS.some((name) => text.test(ts.sys.readFile(`${analysis.config.directory}/${name}`) ?? "")),
  );
}

/** The project's source files, without its tests. */
export function appFiles({ program }: Analysis): ts.SourceFile[] {
  return remember(files, program, () =>
    program
      .getSourceFiles()
      .filter((file) => isOwnSource(program, file) && !/[.-](spec|test|stories)\.\w+$/.test(file.fileName)),
  );
}

export function canImport(analysis: Analysis, name: string): boolean {
  return answers(
    analysis,
    `package ${name}`,
    () => !!ts.resolveModuleName(name, `${analysis.config.directory}/index.ts`, RESOLUTION, ts.sys).resolvedModule,
  );
}
