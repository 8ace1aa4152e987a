import { ancestorFrom } from "../symbols.js";
import type { Orm } from "./orm.js";

const packages = /^mongoose$/;

/** `select: false` lives in the schema, which the runtime's adapter asks. */
export const mongoose: Orm = {
  name: "Mongoose",
  packages,
  dataMembers: ["_id", "__v"],
  virtualMembers: ["id"],
  defaultKey: "_id",

  manages: (checker, type) => ancestorFrom(checker, type, packages, ["Document"]) !== undefined,
};
