import path from "node:path";
import { createInstrumenter } from "istanbul-lib-instrument";
import { root } from "../support/project.js";

const instrumenter = createInstrumenter({
  esModules: true,
  compact: false,
  preserveComments: true,
  parserPlugins: ["typescript"],
  coverageGlobalScope: "globalThis",
  coverageGlobalScopeFunc: false,
});

/** Its function is copied into a web page as text, where there would be no counters to find. */
const PAGE_SCRIPT = path.join(root, "src/cli/graph/html/script.ts");

export const isSource = (file) =>
  /^(src|rules|transformer)[\\/].*\.ts$/.test(path.relative(root, file)) && path.normalize(file) !== PAGE_SCRIPT;

/** Gives the text with a counter at each statement, and an Istanbul record of where the counters are. */
export function instrument(text, file) {
  const code = instrumenter.instrumentSync(text, file);
  return { code, record: instrumenter.lastFileCoverage() };
}

/**
 * For tsdown and Vitest. It sees the TypeScript itself, so a file has the same counters in every bundle that holds it
 * and in a test that imports it directly. No source map is needed.
 */
export const counters = {
  name: "counters",
  enforce: "pre",
  transform: (text, file) => (isSource(file) ? { code: instrument(text, file).code, map: null } : undefined),
};
