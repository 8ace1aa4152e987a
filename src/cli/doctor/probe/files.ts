import { TRANSFORMER } from "../../init/names.js";
import type { Build, Setup } from "../../init/setup.js";
import { packageJsonOf } from "../../project/package-json.js";
import { projectsOf, settingOf } from "../../project/tsconfig.js";
import type { Site } from "./site.js";

/** How one tool compiles and runs probe.ts. */
export interface Probe {
  /** Builds with the same tool and key share one probe. */
  readonly key?: unknown;
  /** Whether it is CommonJS in any project. */
  readonly isCommonJs?: boolean;
  /** Gives what was printed. */
  run(site: Site): string;
}

/** It tests both entry points: a compiled call, and the generated `toJSON` on an untyped value. */
export const SOURCE = `import { stringify } from "cyclesafe";

declare const console: { log(...texts: string[]): void };

/** @serializable */
class Probe {
  id = 1;
  /** @serialize ignore */
  secret = "leaked";
  self: Probe = this;
}

const untyped: unknown = new Probe();
const isCompiled = "toJSON" in Probe.prototype;
console.log("Probe:", isCompiled ? stringify(new Probe()) + JSON.stringify(untyped) : "uncompiled");
`;
export const RESULT = /Probe: ([{u]\S+)/;
export const EXPECTED = '{"id":1,"self":{"id":1}}'.repeat(2);

/** What a linter has to report. */
export const LOOP = `interface Team {
  members: Member[];
}
interface Member {
  team: Team;
}
export const send = (team: Team): string => JSON.stringify(team);
`;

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

export function filesOf({ workspace, tsconfig }: Setup, build?: Build, probe?: Probe): Record<string, string> {
  // A runner's config is its tsconfig.
  const top = build?.needsHook === undefined ? tsconfig : workspace.resolve(build.config);
  const base = projectsOf(workspace, top).find((one) => workspace.owns(one)) ?? top;
  const type = probe?.isCommonJs ? "commonjs" : packageJsonOf(workspace).type;
  // TypeScript 5.4 does not know this option, so it is turned off only where it is on.
  const isIsolated = settingOf(workspace, base, "compilerOptions", "isolatedDeclarations")?.value === true;
  const compilerOptions = {
    ...OVERRIDES,
    ...(probe?.isCommonJs && AS_COMMONJS),
    ...(isIsolated && { isolatedDeclarations: false }),
  };
  return {
    "package.json": JSON.stringify({ private: true, type }),
    // Turbopack follows no absolute path.
    "tsconfig.json": JSON.stringify({
      extends: `../${workspace.nameOf(base)}`,
      compilerOptions,
      files: [],
      include: ["probe.*"],
      exclude: [],
    }),
    "probe.ts": SOURCE,
  };
}
