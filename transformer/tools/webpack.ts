import path from "node:path";
import type { UnpluginOptions } from "unplugin";
import { withSlashes } from "../session/file-names.js";
import type { SessionPool } from "../session/session-pool.js";
import { turnBeside } from "./loader-rule.js";
import { relieveServices } from "./service.js";

/* The little that is needed of webpack's types, which are not installed unless webpack is. */

interface Hook<Arguments extends unknown[]> {
  tap(name: string, listener: (...args: Arguments) => unknown): void;
}

interface Module {
  readonly resource?: string;
  /** Saved with the module in webpack's caches. */
  readonly buildInfo?: { cyclesafe?: string };
}

interface Compilation {
  readonly hooks: { readonly succeedModule: Hook<[Module]> };
  readonly fileDependencies: { add(fileName: string): void };
}

export interface Compiler {
  readonly options: { readonly module: { readonly rules: unknown } };
  readonly hooks: Readonly<Record<"thisCompilation" | "compilation" | "afterCompile", Hook<[Compilation]>>>;
  readonly webpack: {
    readonly NormalModule: { getCompilationHooks(compilation: Compilation): { readonly needBuild: Hook<[Module]> } };
  };
}

const NAME = "cyclesafe";

export function webpackHooks(compiler: Compiler, pool: SessionPool, startBuild: () => void): Partial<UnpluginOptions> {
  const stampOf = ({ resource = "" }: Module): string => {
    try {
      const snapshot = pool.snapshotWith(resource);
      const stamp = snapshot?.stampOf(withSlashes(resource)) ?? "";
      // A cached module has to find the generated one.
      if (stamp) snapshot?.delivery.deliver("esm");
      return stamp;
    } catch (error) {
      // The tsconfig is broken, which loading the file reports.
      return String(error);
    }
  };

  relieveServices();
  compiler.hooks.thisCompilation.tap(NAME, startBuild);
  compiler.hooks.compilation.tap(NAME, (compilation) => {
    compilation.hooks.succeedModule.tap(NAME, (module) => {
      if (module.buildInfo) module.buildInfo.cyclesafe = stampOf(module);
    });
    const { needBuild } = compiler.webpack.NormalModule.getCompilationHooks(compilation);
    needBuild.tap(NAME, (module) => (module.buildInfo?.cyclesafe ?? "") !== stampOf(module) || undefined);
  });
  compiler.hooks.afterCompile.tap(NAME, ({ fileDependencies }) => {
    for (const input of pool.inputs) fileDependencies.add(path.normalize(input));
  });
  return { enforce: turnBeside(compiler.options.module.rules) };
}
