import { TRANSFORMER } from "../init/names.js";
import type { Setup } from "../init/setup.js";
import { manifestOf } from "../project/manifest.js";
import { projectsOf, settingOf } from "../project/tsconfig.js";
import type { ProbeBuild } from "./probe-builds.js";

/** Both ways in: the generated `toJSON`, which an untyped value reaches, and a compiled call. */
const SOURCE = `import { stringify } from "cyclesafe";

/** @serializable */
class Probe {
  id = 1;
  /** @serialize ignore */
  secret = "leaked";
  self: Probe = this;
}

const untyped: unknown = new Probe();
export const result: string = stringify(new Probe()) + JSON.stringify(untyped);
`;
export const EXPECTED = '{"id":1,"self":{"id":1}}'.repeat(2);

/** What it takes to build one file into the probe's own folder. All other options are the project's. */
const OVERRIDES = {
  // Without the project's `types` and other plugins, whose paths would not hold here.
  plugins: [{ transform: TRANSFORMER, transformProgram: true }],
  rootDir: ".",
  outDir: "out",
  outFile: null,
  declarationDir: null,
  tsBuildInfoFile: null,
  noEmit: false,
  emitDeclarationOnly: false,
  allowImportingTsExtensions: false,
  composite: false,
  incremental: false,
  declaration: false,
  declarationMap: false,
  types: [],
  skipLibCheck: true,
};
const AS_COMMONJS = {
  module: "node16",
  moduleResolution: "node16",
  verbatimModuleSyntax: false,
  isolatedModules: true,
};

export function filesOf({ workspace, tsconfig }: Setup, { files, type }: ProbeBuild): Record<string, string> {
  const base = projectsOf(workspace, tsconfig).find((one) => workspace.owns(one)) ?? tsconfig;
  // TypeScript 5.4 does not know this option, so it is turned off only where it is on.
  const isIsolated = settingOf(workspace, base, "compilerOptions", "isolatedDeclarations")?.value === true;
  const compilerOptions = {
    ...OVERRIDES,
    ...(type && AS_COMMONJS),
    ...(isIsolated && { isolatedDeclarations: false }),
  };
  return {
    "package.json": JSON.stringify({ private: true, type: type ?? manifestOf(workspace).type }),
    "tsconfig.json": JSON.stringify({ extends: base, compilerOptions, files: ["probe.ts"], include: [] }),
    "probe.ts": SOURCE,
    ...files,
  };
}
