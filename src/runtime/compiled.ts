import type { Type } from "./descriptors.js";
import { CyclesafeError } from "./errors.js";
import type { AnyOptions, Settings } from "../shared/options.js";
import { DEFAULTS, settle } from "./settings.js";

function notCompiled(call: string): CyclesafeError {
  return new CyclesafeError(
    "setup",
    `${call}() was not compiled by cyclesafe. Add { "transform": "cyclesafe/transformer", "transformProgram": true } to "plugins" in tsconfig.json and build with tspc. For Node, tsx, ts-node and Bun, preload cyclesafe/register; in Next.js, use cyclesafe/next; in a bundler or Bun.build(), use cyclesafe/unplugin. Plain tsc, SWC and \`bun build\` cannot run it, so give Nest the builder tsc or rspack. Run \`npx cyclesafe doctor\` to check.`,
  );
}

/** The descriptor that the transformer adds to a call as its last argument. */
export function compiledType(call: string, type: Type | undefined): Type {
  if (!type?.runtime) throw notCompiled(call);
  return type;
}

/** Call beats root type's tag beats config. */
export function settingsFor(type: Type, options: AnyOptions | undefined): Settings {
  return settle((type.settings ??= settle(DEFAULTS, type.defaults)), options);
}

/**
 * Throws a `"setup"` error unless the transformer compiled this call. Call it at start-up: a build that skips the
 * transformer would otherwise leave `res.json(entity)` and `JSON.stringify(entity)` unprotected without a word.
 */
export function assertCompiled(): void;
export function assertCompiled(compiled?: unknown): void {
  if (compiled !== true) throw notCompiled("assertCompiled");
}
