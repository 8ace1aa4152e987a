/* What generated code imports. It is not public: it changes in any release, and code has to be rebuilt with it. */
export { ERROR } from "./runtime/builtin-types.js";
export { addToJSON, bindClass } from "./runtime/classes.js";
export { define, link } from "./runtime/define.js";
export { within } from "./runtime/failure.js";
export { room } from "./runtime/fast/buffer.js";
export {
  copyBoolean,
  copyDate,
  copyLess,
  copyNumber,
  copyOther,
  copyRelation,
  copyString,
  listCopier,
  openCopy,
} from "./runtime/fast/copiers.js";
export { copyAny } from "./runtime/fast/copy-any.js";
export { useEntityPlans } from "./runtime/fast/entity-formats.js";
export { writeAny } from "./runtime/fast/write-any.js";
export { readMember } from "./runtime/write/members.js";
export { putKey } from "./runtime/fast/keys.js";
export { enter } from "./runtime/fast/structs.js";
export {
  booleanField,
  closeObject,
  dateField,
  listWriter,
  numberField,
  openObject,
  stringField,
  writeBoolean,
  writeDate,
  writeField,
  writeLess,
  writeNumber,
  writeOther,
  writeRelation,
  writeString,
} from "./runtime/fast/writers.js";
export { guardExpress } from "./runtime/guard/express.js";
export { NATIVE } from "./runtime/guard/native.js";
export { declared, guard, guardAt, guardLater, guardResult } from "./runtime/guard/sinks.js";
export { KEPT } from "./runtime/kept-keys.js";
export { useLibrary } from "./runtime/libraries/library.js";
export * from "./runtime/libraries/index.js";
export { bind as bindCodec, bindModel } from "./runtime/registry.js";
export { objectOf, structOf, unionOf } from "./runtime/shorthand.js";
export { stringifyJson } from "./runtime/stringify.js";
export { listed } from "./runtime/withheld/unlisted.js";
export { errorWith } from "./runtime/write/error-type.js";
export { pick, pickBy, pickByShape } from "./runtime/write/pick.js";

/* Only packages that were built by the first release import these. */
export { view } from "./runtime/fast/buffer.js";
export { copyCut } from "./runtime/fast/copiers.js";
export { admits } from "./runtime/fast/guards.js";
export { closeList, openList, writeCut } from "./runtime/fast/writers.js";
export { useLibrary as useOrm } from "./runtime/libraries/library.js";
