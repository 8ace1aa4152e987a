import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Settings } from "./session/batch.js";
import { LOADER, loaderRule } from "./tools/loader-rule.js";

/* The little that is needed of Next.js's types. */

interface WebpackConfig {
  readonly module: { readonly rules: unknown[] };
}

interface NextConfig {
  readonly turbopack?: { readonly rules?: Readonly<Record<string, unknown>> };
  readonly typescript?: { readonly tsconfigPath?: string };
  readonly webpack?: ((config: WebpackConfig, context: { readonly dir: string }) => WebpackConfig) | null;
}

const PLACEHOLDER = "cyclesafe.placeholder.mjs";
const SOURCES = "*.{ts,tsx,mts,cts}";

/**
 * Has Next.js compile with cyclesafe, on Turbopack and on webpack. It takes the config in any form that Next.js does:
 * an object, a promise of one, or a function that gives either.
 */
export function withCyclesafe<Config extends object>(config: Config = {} as Config): Config {
  if (config instanceof Promise) return config.then(withCyclesafe) as Config;
  if (typeof config !== "function") return extend(config) as Config;
  return ((...args: unknown[]) => withCyclesafe((config as (...given: unknown[]) => object)(...args))) as Config;
}

function extend(config: NextConfig): NextConfig {
  const { turbopack, typescript, webpack } = config;
  // For the default name, pass nothing. Each file then uses its nearest tsconfig, which is right in a monorepo too.
  const tsconfig = typescript?.tsconfigPath === "tsconfig.json" ? undefined : typescript?.tsconfigPath;
  const placeholder = fileURLToPath(new URL(PLACEHOLDER, import.meta.url));
  // Turbopack refuses options whose value is undefined.
  const options: Settings = { dialect: "loader", placeholder, ...(tsconfig && { tsconfig }) };
  const ours = { loaders: [{ loader: LOADER, options }] };
  const { [SOURCES]: theirs, ...others } = turbopack?.rules ?? {};
  const rules = { [SOURCES]: theirs ? [ours, theirs].flat() : ours, ...others, [PLACEHOLDER]: ours };
  return {
    ...config,
    turbopack: { ...turbopack, rules },
    webpack(given, context) {
      given.module.rules.push(loaderRule([], tsconfig && path.resolve(context.dir, tsconfig)));
      return webpack ? webpack(given, context) : given;
    },
  };
}
