import { join, js, lines, member } from "./code.js";
import type { Dialect } from "./functions.js";

/** Functions that build plain objects, for `toPlain` and `toJSON`. */
export const COPIER: Dialect = {
  kind: "copier",
  prefix: "copy",
  parameters: js`walk, value, isField, via`,
  listMaker: "listCopier",

  open: ({ scope }) => lines(js`const plain = ${scope.runtime("openCopy")}(walk);`, js`let step, copy;`),
  typeMember: (_plan, key, discriminator) => js`${member(js`plain`, key)} = ${discriminator};`,
  field({ scope }, { field, index, value, via, handling, isRelation, callee, type }) {
    const isGeneral = handling.by === "Any" || handling.by === "Other";
    const more = isGeneral && js`${type ?? js`undefined`}, ${field.name}`;
    const copy = isRelation
      ? js`${scope.runtime("copyRelation")}(${join([js`walk`, value, via, callee(), more], ", ")})`
      : js`${callee()}(${join([js`walk`, value, js`true`, via, more], ", ")})`;
    return js`if ((step = ${index}, copy = ${copy}) !== undefined) ${member(js`plain`, field.wireKey)} = copy;`;
  },
  close: () => lines(js`walk.leave(extent);`, js`return plain;`),
};
