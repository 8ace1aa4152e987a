/* Built as dist/loader.cjs: the loader for Turbopack, Rspack and Next.js's webpack. */
import { readFileSync } from "node:fs";
import path from "node:path";
import { remember } from "../src/shared/memo.js";
import type { Settings } from "./session/batch.js";
import { isTypeScriptSource } from "./session/file-names.js";
import type { Output } from "./session/snapshot.js";
import { Store } from "./session/store.js";

interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery: string;
  getOptions(): Settings;
  addDependency(fileName: string): void;
  emitError(error: Error): void;
  callback(error: null, code: string, map?: unknown): void;
}

const stores = new Map<string, Store>();

export default function loader(this: LoaderContext, source: string, map?: unknown): void {
  const { resourcePath, resourceQuery } = this;
  if (!isTypeScriptSource(resourcePath)) {
    // This is the placeholder file. Serve the generated module that its query names.
    const generated = /^\?(.*cyclesafe\.generated\.[\da-f]{16}\.[cm]js)$/.exec(decodeURIComponent(resourceQuery))?.[1];
    if (generated === undefined) this.callback(null, source, map);
    else this.callback(null, readFileSync(path.resolve(resourcePath, "..", generated), "utf8"));
    return;
  }

  const settings = this.getOptions();
  const store = remember(stores, JSON.stringify(settings), () => new Store(settings));
  let output: Partial<Output> | undefined;
  try {
    store.refresh();
    output = store.outputOf(resourcePath);
  } catch (error) {
    // Do not throw: Turbopack would forget our dependencies, and not rebuild when the error is fixed.
    this.emitError(error as Error);
    output = { code: `${source}\n;throw new Error(${JSON.stringify((error as Error).message)});\n` };
  }
  // A new tag in any input can change this file's output, and the bundler keeps its cache between runs.
  for (const input of store.observations.dependencies) this.addDependency(path.normalize(input));
  this.callback(null, output?.code ?? source, output?.map ?? map);
}
