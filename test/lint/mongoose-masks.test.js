import { beforeAll, describe, test } from "vitest";
import { expectMarks, lintable } from "./support.js";

const FIELDS = "{ name: string; password: string }";
const GETTER = `{ name: String, password: { type: String, get: () => undefined } }, { toJSON: { getters: true } }`;
const TRANSFORM = `{ name: String, password: String }, { toJSON: { transform: () => ({}) } }`;
const NAMESPACE = `import * as models from "./types";`;

/** The declaration in types.ts, the schema's import, its name for the type, and its definition. */
const CASES = {
  "a named import": [`export interface Ann ${FIELDS}`, `import type { Ann } from "./types";`, "Ann", GETTER],
  "a namespace": [`export interface Bob ${FIELDS}`, NAMESPACE, "models.Bob", GETTER],
  "a default import": [`export default interface Cem ${FIELDS}`, `import Guest from "./types";`, "Guest", GETTER],
  "an import type": [`export interface Dan ${FIELDS}`, "", `import("./types").Dan`, GETTER],
  "an import of an alias": [`export type Eva = ${FIELDS};`, `import type { Eva } from "./types";`, "Eva", GETTER],
  "a namespace, with a transform": [`export interface Fay ${FIELDS}`, NAMESPACE, "models.Fay", TRANSFORM],
};

/** With a getter, the rest of the entity is still sent whole. A transform decides all that is sent. */
const filesOf = ([folder, [declaration, imports, type, definition]]) => ({
  [`src/${folder}/types.ts`]: declaration,
  [`src/${folder}/schema.ts`]: `import { model, Schema } from "mongoose";
    ${imports}
    const Guests = model<${type}>("Guest", new Schema<${type}>(${definition}));
    export const write = async () => JSON.stringify(await Guests.findOne()); ${definition === GETTER ? "// entity" : ""}`,
});

const UNMASKED = {
  "src/a namespace/types.ts": `${CASES["a namespace"][0]}\nexport interface Login ${FIELDS}`,
  "src/unmasked.ts": `import type { Model } from "mongoose";
    import type { Login } from "./a namespace/types";
    interface Ann ${FIELDS}
    export const sameModule = async (logins: Model<Login>) => JSON.stringify(await logins.findOne()); // secret
    export const sameName = async (others: Model<Ann>) => JSON.stringify(await others.findOne()); // secret`,
};

describe("a Mongoose schema that hides a password, in another file than its type", () => {
  let project;
  beforeAll(() => {
    project = lintable(Object.assign({}, ...Object.entries(CASES).map(filesOf), UNMASKED));
  });

  test.each(Object.keys(CASES))("counts when it names the type by %s", (name) => {
    expectMarks(project, `src/${name}/schema.ts`);
  });

  test("does not count for another type of the same module, or of the same name", () => {
    expectMarks(project, "src/unmasked.ts");
  });
});
