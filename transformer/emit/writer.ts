import { SLACK } from "../../src/runtime/fast/buffer.js";
import { MAX_COPIED } from "../../src/runtime/fast/strings.js";
import { join, js, lines } from "./code.js";
import type { Dialect } from "./functions.js";
import { MAX_KEY_LENGTH } from "./specialize.js";

/** So many of the longest keys and values fit between two checks for room, after an id and a `$type`. */
const FIELDS_PER_CHECK = Math.floor(SLACK / (MAX_KEY_LENGTH + MAX_COPIED + 8)) - 2;

const FIELD_WRITERS = {
  String: "stringField",
  Number: "numberField",
  Boolean: "booleanField",
  Date: "dateField",
} as const;

/** Functions that write JSON text into the runtime's buffer. */
export const WRITER: Dialect = {
  kind: "writer",
  prefix: "write",
  parameters: js`walk, at, value, keyLength, via`,
  listMaker: "listWriter",

  open: ({ scope }) =>
    lines(js`const { keys } = layout;`, js`let step;`, js`at = ${scope.runtime("openObject")}(walk, at);`),
  typeMember: ({ scope }) => js`at = ${scope.runtime("putKey")}(at, layout.typeMember);`,
  field({ scope }, { index, value, via, handling, isRelation, callee, type }) {
    const args = js`walk, at, keys[step = ${index}], ${value}, ${via}`;
    if (handling.by === "scalar" && !isRelation)
      return js`at = ${scope.runtime(FIELD_WRITERS[handling.scalar])}(${args});`;
    return js`at = ${scope.runtime(isRelation ? "writeRelation" : "writeField")}(${join([args, callee(), type], ", ")});`;
  },
  checkpoint: ({ scope }, position) =>
    position > 0 && position % FIELDS_PER_CHECK === 0 && js`at = ${scope.runtime("room")}(at);`,
  close: ({ scope }) => js`return ${scope.runtime("closeObject")}(walk, at, extent);`,
};
