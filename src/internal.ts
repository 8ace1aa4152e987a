/* What generated code imports. It is not public: it changes in any release, and code has to be rebuilt with it. */
export { ERROR } from "./runtime/builtin-types.js";
export { addToJSON, bindClass } from "./runtime/classes.js";
export { define, link } from "./runtime/define.js";
export { within } from "./runtime/failure.js";
export { room, view } from "./runtime/fast/buffer.js";
export { copyBoolean, copyCut, copyDate, copyNumber, copyOther, copyString } from "./runtime/fast/copiers.js";
export { copyAny } from "./runtime/fast/copy-any.js";
export { writeAny } from "./runtime/fast/write-any.js";
export { readMember } from "./runtime/write/members.js";
export { admits } from "./runtime/fast/guards.js";
export {
  closeList,
  closeObject,
  openList,
  openObject,
  writeBoolean,
  writeCut,
  writeDate,
  writeNumber,
  writeOther,
  writeString,
} from "./runtime/fast/writers.js";
export { NATIVE } from "./runtime/guard/native.js";
export { declared, guard, guardAt, guardLater, guardResult } from "./runtime/guard/sinks.js";
export { KEPT } from "./runtime/kept-keys.js";
// Packages built by the first release import it as `useOrm`.
export { useLibrary, useLibrary as useOrm } from "./runtime/libraries/library.js";
export * from "./runtime/libraries/index.js";
export { bind as bindCodec, bindModel } from "./runtime/registry.js";
export { stringifyJson } from "./runtime/stringify.js";
export { listed } from "./runtime/withheld/unlisted.js";
export { errorWith } from "./runtime/write/error-type.js";
export { pick, pickBy, pickByShape } from "./runtime/write/pick.js";
