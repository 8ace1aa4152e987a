import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { Format } from "../session/formats.js";
import type { Output } from "../session/snapshot.js";
import { Store } from "../session/store.js";
import { overrideSourceMap } from "./ts-node-maps.js";

/** What a `load` hook gives. */
export interface Loaded {
  readonly format?: string | null | undefined;
  readonly source?: unknown;
}

const FORMATS: Partial<Record<string, Format>> = {
  module: "esm",
  "module-typescript": "esm",
  commonjs: "cjs",
  "commonjs-typescript": "cjs",
  typescript: "detected",
};

const { cache: required } = createRequire(import.meta.url);

export function runsTsx(): boolean {
  const flags = [...process.execArgv, ...(process.env.NODE_OPTIONS ?? "").split(" ")];
  return flags.some((flag) => /(^|=)tsx(\/\w+)?$|[/\\]tsx[/\\]dist[/\\]/.test(flag));
}

export function withSourceMap({ code, map }: Output): string {
  const data = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}\n`;
}

/** The compiled files of one thread of Node. */
export class NodeSources {
  readonly #store: Store;

  constructor(watch: (files: readonly string[]) => void) {
    const isTsx = runsTsx();
    // `tsx --tsconfig` sets the first. Either names the config that the rest of the files are compiled under.
    const tsconfig = isTsx ? process.env.TSX_TSCONFIG_PATH : process.env.TS_NODE_PROJECT;
    this.#store = new Store({ dialect: isTsx ? "tsx" : "node", tsconfig }, watch);
  }

  outputOf(fileName: string, format: Format): Output | undefined {
    const output = this.#store.outputOf(fileName, format);
    if (output) overrideSourceMap(fileName, output.map);
    return output;
  }

  replace(url: string, loaded: Loaded): Loaded {
    const format = FORMATS[loaded.format ?? ""];
    // Without a source, the file goes on to `require`.
    if (!format || loaded.source == null || !url.startsWith("file:")) return loaded;
    const fileName = fileURLToPath(url);
    // A require hook such as ts-node's has yet to check the source. `hookRequire` replaces the output after it.
    if (Object.hasOwn(required[fileName] ?? {}, "_compile")) return loaded;
    const output = this.outputOf(fileName, format);
    if (!output) return loaded;
    return { ...loaded, format: output.format === "esm" ? "module" : "commonjs", source: withSourceMap(output) };
  }
}
