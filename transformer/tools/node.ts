import Module from "node:module";
import { isMainThread, MessageChannel, parentPort, receiveMessageOnPort } from "node:worker_threads";
import type { Format } from "../session/formats.js";
import { type Loaded, NodeSources, runsTsx, withSourceMap } from "./node-sources.js";

type Load = (url: string, context: object) => Loaded;

/** What @types/node leaves out, or has only for later versions. */
interface Internals {
  readonly prototype: { _compile: (this: unknown, code: string, fileName: string, format?: string) => unknown };
  readonly registerHooks?: (hooks: { load: (url: string, context: object, next: Load) => Loaded }) => unknown;
}

const internals = Module as unknown as Internals;

/**
 * Each hook replaces whatever other loaders made of a file with our output, so the order of loaders does not matter.
 */
export function registerInNode(): void {
  const sources = new NodeSources(reportToWatcher);
  process.setSourceMapsEnabled(true);
  hookRequire(sources);
  if (internals.registerHooks && canHookInThread()) {
    internals.registerHooks({ load: (url, context, next) => sources.replace(url, next(url, context)) });
  } else if (isMainThread || parentPort) {
    // The thread of the hooks has no parent port. It runs `--require` too, and would register them twice.
    hookFromOtherThread();
  }
}

/** tsx and ts-node bypass Node's hooks for a required file, but they all pass their result to `_compile`. */
function hookRequire(sources: NodeSources): void {
  const { _compile: compile } = internals.prototype;
  internals.prototype._compile = function (code, fileName, format) {
    const wanted: Format = format?.startsWith("module") ? "esm" : format === "typescript" ? "detected" : "cjs";
    const output = sources.outputOf(fileName, wanted);
    if (!output) return compile.call(this, code, fileName, format);
    return compile.call(this, withSourceMap(output), fileName, output.format === "esm" ? "module" : "commonjs");
  };
}

/** In older versions of Node, `registerHooks` breaks CommonJS if another loader runs off the main thread. */
function canHookInThread(): boolean {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split(".").map(Number);
  const mendedIn = { 22: 22_003, 23: Infinity, 24: 11_001, 25: 1_000 }[major] ?? 0;
  const hasLoader = runsTsx() || process.execArgv.some((flag) => /^--(experimental-)?loader/.test(flag));
  return minor * 1000 + patch >= mendedIn || !hasLoader;
}

function hookFromOtherThread(): void {
  const { port1, port2 } = new MessageChannel();
  port1.on("message", reportToWatcher).unref();
  // A compile error ends the process before the message arrives.
  process.on("exit", () => {
    for (let left; (left = receiveMessageOnPort(port1));) reportToWatcher(left.message as string[]);
  });
  Module.register(new URL("hooks.mjs", import.meta.url), { data: port2, transferList: [port2] });
}

/** `node --watch` follows only the files that are loaded, and a file of types never is. */
function reportToWatcher(files: readonly string[]): void {
  if (process.env.WATCH_REPORT_DEPENDENCIES && process.connected) process.send?.({ "watch:require": files });
}
