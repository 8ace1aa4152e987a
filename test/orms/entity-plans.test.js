import { createRequire } from "node:module";
import { afterEach, beforeAll, describe, expect, it } from "vitest";
import { INTERPRETED, thrownBy } from "../support/graphs.js";
import { runFixture } from "./support.js";

const require = createRequire(import.meta.url);
const { wrap } = require("@mikro-orm/core");
const mongoose = require("mongoose");
const { Model } = require("sequelize");

const app = runFixture("entity-plans", {
  club: "Club",
  members: "Member[]",
  firm: "Firm | null",
  clerks: "Clerk[]",
  band: "BandDocument",
  players: "PlayerDocument[]",
  people: "{ rows: Person[] }",
});
const { as, hooks, Club, Member, Firm, Clerk, Bands, Players } = app;

const IDS = [1, 2, 3];
const person = (id) => ({
  name: `Person ${id}`,
  phone: `phone ${id}`,
  password: "secret",
  joinedAt: id === 2 ? null : new Date(id * 1e12),
  settings: { panels: [id] },
});

let orm;
const findClub = (options) => orm.em.fork().findOneOrFail(Club, 1, { populate: ["members"], ...options });

beforeAll(async () => {
  orm = await app.connect();
  await orm.schema.createSchema();
  const em = orm.em.fork();
  const club = em.create(Club, { id: 1, name: "Chess", room: { floor: 2, code: "secret" } });
  for (const id of IDS) em.create(Member, { id, ...person(id), card: "secret42", club, sponsor: id - 1 || null });
  await em.flush();
  return () => orm.close();
});

/** Each gives a root, and the three entities that it holds and that refer back to it. */
const ORMS = {
  MikroORM: {
    types: { root: as.club, rows: as.members },
    async load() {
      const root = await findClub();
      return { root, rows: root.members.getItems() };
    },
  },
  Sequelize: {
    types: { root: as.firm, rows: as.clerks },
    load() {
      const clerks = IDS.map((id) => ({ id, ...person(id) }));
      const root = Firm.build({ id: 1, name: "Chess", clerks }, { include: "clerks" });
      for (const clerk of root.clerks) clerk.firm = root;
      return { root, rows: root.clerks };
    },
  },
  Mongoose: {
    types: { root: as.band, rows: as.players },
    load() {
      const root = new Bands({ name: "Chess" });
      const more = { home: { city: "Oslo", door: "secret" }, gigs: [{ town: "Rome", fee: "secret" }], band: root };
      root.players = IDS.map((id) => new Players({ ...person(id), ...more }));
      return { root, rows: [...root.players] };
    },
  },
};

function outcomeOf(write) {
  try {
    return write();
  } catch ({ code, path, message }) {
    return JSON.stringify({ code, path, message });
  }
}

/** The text, which the interpreter and the copier have to agree with. */
function agreed([text, plain], value, options) {
  const json = outcomeOf(() => text(value, options));
  expect(json).toBe(outcomeOf(() => text(value, { ...options, ...INTERPRETED })));
  expect(json).toBe(outcomeOf(() => JSON.stringify(plain(value, options))));
  return json;
}

const undoes = [];
afterEach(() => undoes.splice(0).forEach((undo) => undo()));

/** Assigns a property for the length of a test. */
function assign(holder, name, value) {
  const own = Object.getOwnPropertyDescriptor(holder, name);
  undoes.unshift(() => (own ? Object.defineProperty(holder, name, own) : delete holder[name]));
  holder[name] = value;
}

/** What wrote the entities that `write` meets, as the stack shows when their getters run. */
function writersIn(write) {
  const found = new Set();
  assign(Error, "stackTraceLimit", Infinity);
  assign(hooks, "onProbe", () => {
    const { stack } = new Error();
    found.add(/\binterpret \(/.test(stack) ? "interpreter" : /\bwriteEntity\b/.test(stack) ? "generated" : "plan");
  });
  write();
  return [...found];
}

describe.each(Object.entries(ORMS))("a plan for entities of %s", (_name, { types, load }) => {
  it("lets generated code write and copy them, and serves a type that knows no ORM without any", async () => {
    const { root, rows } = await load();
    for (const [[text, plain], value, writer] of [
      [types.root, root, "generated"],
      [types.rows, rows, "generated"],
      [as.people, { rows }, "plan"],
    ]) {
      expect(writersIn(() => text(value))).toEqual([writer]);
      expect(writersIn(() => plain(value))).toEqual([writer]);
      expect(writersIn(() => text(value, INTERPRETED))).toEqual(["interpreter"]);
    }
  });

  it("writes what the interpreter does under every option, and nothing hidden", async () => {
    const { root, rows } = await load();
    const limits = [{}, { nulls: "omit" }, { maxDepth: 3 }, { maxItems: 2 }];
    for (const cycles of ["key", "preserve", "omit", "null", "error"]) {
      for (const relations of ["all", "none", "keys", 1, 2]) {
        for (const options of limits.map((more) => ({ cycles, relations, ...more }))) {
          const texts = [agreed(types.root, root, options), agreed(types.rows, rows, options)];
          expect([...texts, agreed(as.people, { rows }, options)].join()).not.toContain("secret");
        }
      }
    }
    expect(agreed(types.root, root).match(/phone \d/g)).toEqual(expect.arrayContaining(["phone 1", "phone 3"]));
  });

  it("names the field whose getter throws", async () => {
    const { rows } = await load();
    assign(hooks, "onProbe", () => JSON.parse("{"));
    expect(thrownBy(() => as.people[0]({ rows }))).toMatchObject({ code: "read", path: "$.rows[0].probe" });
  });

  it("calls the toJSON of one entity among others that have none", async () => {
    const { rows } = await load();
    rows[1].toJSON = () => ({ name: "Masked" });
    expect(JSON.parse(agreed(as.people, { rows })).rows.map(({ phone }) => phone)).toEqual([
      "phone 1",
      undefined,
      "phone 3",
    ]);
  });

  it("calls a toJSON that the class is given after a first call", async () => {
    const { rows } = await load();
    expect(agreed(as.people, { rows })).toContain("phone");
    assign(Object.getPrototypeOf(rows[0]), "toJSON", () => ({ name: "Masked" }));
    expect(JSON.parse(agreed(as.people, { rows })).rows).toEqual(IDS.map(() => ({ name: "Masked" })));
  });
});

it.each([
  ["MikroORM", async () => findClub()],
  ["Sequelize", () => ORMS.Sequelize.load().root],
])("the generated toJSON of a %s entity follows a plan", async (_name, load) => {
  const root = await load();
  expect(writersIn(() => root.toJSON())).toEqual(["generated"]);
});

const property = (name) => orm.getMetadata(Member).properties[name];
const maskedJson = () => ({ name: "Masked" });

it.each([
  ["MikroORM", "a hidden property", () => assign(property("phone"), "hidden", true)],
  ["MikroORM", "a serializer", () => assign(property("phone"), "serializer", () => "***")],
  ["Sequelize", "a default scope", () => assign(Clerk.options.defaultScope.attributes, "exclude", ["phone"])],
  ["Sequelize", "a getter", () => assign(Clerk.prototype._customGetters, "phone", () => "***")],
  ["Sequelize", "an override of get", () => assign(Model.prototype, "get", () => "***")],
  ["Sequelize", "a toJSON for all models", () => assign(Model.prototype, "toJSON", maskedJson)],
  ["Mongoose", "a path that is not selected", () => assign(Players.schema.paths.phone, "selected", false)],
  ["Mongoose", "a path's transform", () => assign(Players.schema.paths.phone.options, "transform", () => "***")],
  ["Mongoose", "an override of get", () => assign(mongoose.Document.prototype, "get", () => "***")],
  ["Mongoose", "a toJSON for all models", () => assign(mongoose.Document.prototype, "toJSON", maskedJson)],
  [
    "Mongoose",
    "a schema's transform",
    () => {
      // As `schema.set("toJSON", …)` does, which also drops the options that Mongoose has cached.
      assign(Players.schema.options, "toJSON", { transform: maskedJson });
      assign(Players.schema, "_defaultToObjectOptionsMap", undefined);
    },
  ],
])("%s: %s holds when it is added after a first call", async (name, _change, change) => {
  const { rows } = await ORMS[name].load();
  const texts = () => [agreed(as.people, { rows }), agreed(ORMS[name].types.rows, rows)];
  for (const json of texts()) expect(json).toContain("phone 3");
  change();
  for (const json of texts()) {
    expect(json).toContain('"name":');
    expect(json).not.toMatch(/phone \d/);
  }
});

describe("MikroORM entities of one class", () => {
  const phones = (json) => json.match(/phone \d/g);

  it("each keep to the query that loaded them", async () => {
    const find = (id, options) => orm.em.fork().findOneOrFail(Member, id, options);
    const rows = [await find(1), await find(2), await find(3)];
    wrap(rows[1]).setSerializationContext({ exclude: ["phone"] });
    expect(phones(agreed(as.members, rows))).toEqual(["phone 1", "phone 3"]);

    const selected = [await find(1, { fields: ["phone"] }), await find(2, { fields: ["name"] })];
    selected[1].phone = "phone 2";
    expect(phones(agreed(as.members, selected))).toEqual(["phone 1"]);
  });

  it("each keep to the path that leads to them", async () => {
    const options = { populate: ["sponsor.sponsor"] };
    const member = await orm.em.fork().findOneOrFail(Member, 3, options);
    wrap(member).setSerializationContext({ ...options, exclude: ["sponsor.phone"] });
    expect(phones(agreed(as.members, [member]))).toEqual(["phone 3", "phone 1"]);
  });

  it("are written as keys where a collection or an entity is marked as not populated", async () => {
    const [first, second] = [await findClub(), await findClub()];
    second.members.populated(false);
    const [whole, keyed] = JSON.parse(agreed(as.members, [first.members[0], second.members[0]]));
    expect(whole.club.members[1].name).toBe("Person 2");
    expect(keyed.club.members).toEqual(IDS.map((id) => ({ id })));

    wrap(first.members[2].sponsor).populated(false);
    expect(JSON.parse(agreed(as.members, [first.members[2]]))[0].sponsor).toEqual({ id: 2 });
  });

  it("lack a property that was deleted from one of them", async () => {
    const { rows } = await ORMS.MikroORM.load();
    delete rows[1].phone;
    expect(phones(agreed(as.people, { rows }))).toEqual(["phone 1", "phone 3"]);
  });
});

it("Sequelize entities of one class each keep to the attributes that their query selected", () => {
  const load = (attributes) => Clerk.build({ name: "Ann" }, { raw: true, isNewRecord: false, attributes });
  const rows = [load(["name", "probe"]), load(["name"])];
  expect(JSON.parse(agreed(as.clerks, rows))).toEqual([{ name: "Ann", probe: "probe" }, { name: "Ann" }]);
});

it("keeps Mongoose's ids as they are under dates: native", () => {
  const { rows } = ORMS.Mongoose.load();
  expect(as.players[1](rows, { dates: "native" })[2]._id).toBe(rows[2]._id);
});

it("calls a toJSON that Mongoose's ids are given after a first call", () => {
  const { rows } = ORMS.Mongoose.load();
  expect(agreed(as.players, rows)).toContain(`"_id":"${rows[2].id}"`);
  assign(mongoose.Types.ObjectId.prototype, "toJSON", () => "x".repeat(24));
  expect(agreed(as.players, rows)).not.toContain(rows[2].id);
});
