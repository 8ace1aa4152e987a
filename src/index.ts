export { assertCompiled } from "./runtime/compiled.js";
export { CyclesafeError, type CyclesafeErrorCode } from "./runtime/errors.js";
export type { CyclePolicy, PlainOptions, StringifyOptions } from "./shared/options.js";
export type { Plain } from "./runtime/plain-type.js";
export * from "./runtime/read/index.js";
export { stringifyStream } from "./runtime/stream/index.js";
export { stringify } from "./runtime/stringify.js";
export { toPlain } from "./runtime/to-plain.js";
