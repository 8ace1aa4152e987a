import { createRequire } from "node:module";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { buildProject } from "../support/compile.js";
import { cyclesafe, lintable } from "./support.js";

const require = createRequire(import.meta.url);

const CLASSES = `class Team { id = 1; players: Player[] = []; }
class Player { id = 2; constructor(public team: Team) { team.players.push(this); } }
const team = new Team();
new Player(team);`;
const INTERFACES = `interface Team { id: number; players: Player[] }
interface Player { id: number; team: Team }
const team: Team = { id: 1, players: [] };
team.players.push({ id: 2, team });`;
const TEAM = { id: 1, players: [{ id: 2, team: { id: 1 } }] };
const respond = (value) => `export const send = async () => Response.json(${value}).text();`;
const nest = (method) => `import { Controller, Get } from "@nestjs/common";
${INTERFACES}
@Controller() class Routes { @Get() ${method} }
export const send = async () => JSON.stringify((await new Routes().get()) as never, (_, value) => value);`;

/** Each exports `send`, which fails or gives the wrong text until a suggestion is applied. */
const CASES = {
  "a class": [`${CLASSES}\n${respond("team")}`, ["addTag", "wrapInToPlain"], TEAM],
  "a class with a doc comment": [
    `/** A side. */\n${CLASSES}\n${respond("{ team }")}`,
    ["addTag", "wrapInToPlain"],
    { team: TEAM },
  ],
  "a class inside an interface": [
    `${CLASSES}\ninterface Page { rows: Team[] }\nconst page: Page = { rows: [team] };\n${respond("page")}`,
    ["addTag", "wrapInToPlain"],
    { rows: [TEAM] },
  ],
  "an interface at JSON.stringify": [
    `${INTERFACES}\nexport const send = () => JSON.stringify([team]);`,
    ["addTag", "wrapInToPlain"],
    [TEAM],
  ],
  "an interface at an aliased JSON.stringify": [
    `${INTERFACES}\nconst { stringify } = JSON;\nexport const send = () => stringify(team);`,
    ["wrapInToPlain"],
    TEAM,
  ],
  "an interface at a response": [
    `"use strict";\n${INTERFACES}\n${respond("team as unknown")}`,
    ["wrapInToPlain"],
    TEAM,
  ],
  "two faulty parts": [
    `${INTERFACES}\n${respond("{ team, all: [team, ...[team]] }")}`,
    ["wrapInToPlain"],
    { team: TEAM, all: [TEAM, TEAM] },
  ],
  "a spread": [`${INTERFACES}\n${respond("{ ...team, rank: 3 }")}`, ["wrapInToPlain"], { ...TEAM, rank: 3 }],
  "a wrapper": [
    `${INTERFACES}\nconst wrap = <T,>(data: T) => JSON.stringify({ data });\nexport const send = () => wrap(team);`,
    ["wrapInToPlain"],
    { data: TEAM },
  ],
  "another import from the package": [
    `import { type Plain, stringify } from 'cyclesafe';\n${INTERFACES}\nexport type Sent = Plain<Team>;\nexport const text = stringify(1);\n${respond("team")}`,
    ["wrapInToPlain"],
    TEAM,
  ],
  "a renamed toPlain": [
    `import { toPlain as copy } from "cyclesafe";\n${INTERFACES}\ncopy(1);\n${respond("team")}`,
    ["wrapInToPlain"],
    TEAM,
  ],
  "a toPlain of the file's own": [
    `${INTERFACES}\nconst toPlain = 1;\n${respond("{ team, toPlain }")}`,
    ["wrapInToPlain"],
    { team: TEAM, toPlain: 1 },
  ],
  "a promise that Nest waits for": [nest("get() { return Promise.resolve(team); }"), ["wrapInToPlain"], TEAM],
  "a promise in an async method": [nest("async get() { return Promise.resolve(team); }"), ["wrapInToPlain"], TEAM],
  "a hidden column": [
    `import { Column, Entity } from "typeorm";
@Entity() export class User { @Column("text") name = "a"; @Column("text", { select: false }) password = "b"; }
${respond("new User()")}`,
    ["addTag", "wrapInToPlain"],
    { name: "a" },
  ],
  "a spread of a Sequelize model": [
    `import { DataTypes, Model, Sequelize } from "sequelize";
class Ship extends Model { declare name: string; }
Ship.init({ name: DataTypes.TEXT }, { sequelize: new Sequelize({ dialect: "postgres" }), timestamps: false });
${respond(`{ ...Ship.build({ name: "a" }), open: true }`)}`,
    ["wrapInToPlain"],
    { name: "a", open: true },
  ],
  "an ignored field of an interface": [
    `/** @serializable */\ninterface User {\n  name: string;\n  /** @serialize ignore */\n  token: string;\n}
const user: User = { name: "a", token: "b" };\n${respond("user")}`,
    ["wrapInToPlain"],
    { name: "a" },
  ],
  "a bigint, a set and a map": [
    respond(`{ total: 10n, seen: new Set([1]), ranks: new Map([["a", 1]]) }`),
    ["wrapInToPlain"],
    { total: "10", seen: [1], ranks: { a: 1 } },
  ],
  "an error": [respond(`new Error("lost")`), ["wrapInToPlain"], { name: "Error", message: "lost" }],
  "an error class": [
    `class Failure extends Error { code = 1; }\n${respond(`new Failure("lost")`)}`,
    ["addTag", "wrapInToPlain"],
    { name: "Error", message: "lost", code: 1 },
  ],
  "a promise": [`const total = Promise.resolve(1);\n${respond("{ total }")}`, ["addAwait"], { total: 1 }],
  "a list of promises": [respond("[1, 2].map(async (one) => one)"), ["addAwait"], [1, 2]],
};

/** Reports whose usual suggestion would not compile, or would not fix them. */
const UNFIXABLE = {
  "a declared return type": nest("get(): Team { return team; }"),
  "a field that cannot be written": `${INTERFACES.replace("id: number;", "id: number; onWin?: () => void;")}\n${respond("team")}`,
  "a library object": respond("{ timer: setTimeout(() => {}) }"),
  "a promise outside an async function": "export const send = () => JSON.stringify(Promise.resolve(1));",
};

const fileOf = (name, suffix = "") => `${name.replace(/\W+/g, "-")}${suffix}`;
const applied = (text, { range: [start, end], text: inserted }) => text.slice(0, start) + inserted + text.slice(end);
const settings = { compilerOptions: { lib: ["es2023"] } };

let before, after, errors;
const reportsOf = (name) => before.lint(`src/${fileOf(name)}.ts`);
const send = async (file) => JSON.parse(await require(path.join(after.directory, "dist", `${file}.js`)).send());

beforeAll(() => {
  const sources = [...Object.entries(CASES).map(([name, [text]]) => [name, text]), ...Object.entries(UNFIXABLE)];
  const files = Object.fromEntries(sources.map(([name, text]) => [`src/${fileOf(name)}.ts`, text]));
  before = lintable(files, settings);
  for (const [name, text] of sources) {
    for (const { messageId, fix } of reportsOf(name).flatMap(({ suggestions = [] }) => suggestions))
      files[`src/${fileOf(name, `-${messageId}`)}.ts`] = applied(text, fix);
  }
  after = lintable(files, settings);
  errors = buildProject(after.directory);
});

test("the code compiles with each suggestion applied", () => {
  expect(errors).toEqual([]);
});

describe.each(Object.entries(CASES))("%s", (name, [, suggested, sent]) => {
  test("has one report, and goes wrong as it is", async () => {
    expect(reportsOf(name).map(({ suggestions }) => suggestions?.map(({ messageId }) => messageId))).toEqual([
      suggested,
    ]);
    expect(await send(fileOf(name)).catch((error) => error)).not.toEqual(sent);
  });

  test.each(suggested)("is fixed by %s", async (messageId) => {
    const file = fileOf(name, `-${messageId}`);
    expect(after.lint(`src/${file}.ts`, cyclesafe.configs.recommended)).toEqual([]);
    expect(await send(file)).toEqual(sent);
  });
});

test.each(Object.keys(UNFIXABLE))("nothing is suggested for %s", (name) => {
  expect(reportsOf(name).map(({ suggestions }) => suggestions)).toEqual([undefined]);
});

test("a tag joins the doc comment that is there", () => {
  expect(after.textOf("src/a-class-with-a-doc-comment-addTag.ts")).toMatch(
    /^\/\*\*\n \* A side\.\n \* @serializable\n \*\/\nclass Team/,
  );
});
