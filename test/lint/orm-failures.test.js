// What the reports on entities predict, shown on the real ORMs.
import { createRequire } from "node:module";
import { describe, expect, onTestFinished, test } from "vitest";

const require = createRequire(import.meta.url);
const CIRCULAR = /circular structure/;
const sent = (value) => JSON.parse(JSON.stringify(value));

test("TypeORM: the loop, the hidden column, the lazy relation and the query builder", async () => {
  const { DataSource, EntitySchema } = require("typeorm");
  class Author {}
  class Book {}
  const id = { type: "int", primary: true, generated: true };
  const entities = [
    new EntitySchema({
      name: "Author",
      target: Author,
      columns: { id, password: { type: "text", select: false } },
      relations: { books: { type: "one-to-many", target: "Book", inverseSide: "author", cascade: true } },
    }),
    new EntitySchema({
      name: "Book",
      target: Book,
      columns: { id },
      relations: {
        author: { type: "many-to-one", target: "Author", inverseSide: "books" },
        editor: { type: "many-to-one", target: "Author", lazy: true },
      },
    }),
  ];
  const source = await new DataSource({ type: "sqljs", entities, synchronize: true }).initialize();
  onTestFinished(() => source.destroy());

  const author = await source.manager.save(Object.assign(new Author(), { password: "secret" }));
  expect(sent(author).password).toBe("secret");
  author.books = [Object.assign(new Book(), { author })];
  await source.manager.save(author);
  expect(() => JSON.stringify(author)).toThrow(CIRCULAR);

  const book = await source.manager.findOneByOrFail(Book, { id: 1 });
  await book.editor;
  expect(Object.keys(sent(book))).toEqual(["id", "__editor__", "__has_editor__"]);

  const books = source.getRepository(Book);
  for (const value of [books.createQueryBuilder(), books, source.manager, source])
    expect(() => JSON.stringify(value)).toThrow(/entityMetadata/);
});

test("MikroORM: its toJSON cuts loops and hides; a spread leaks and throws", async () => {
  const { EntitySchema, MikroORM } = require("@mikro-orm/libsql");
  const id = { type: "number", primary: true };
  const Artist = new EntitySchema({
    name: "Artist",
    properties: {
      id,
      password: { type: "string", hidden: true },
      plays: { type: "bigint", nullable: true },
      albums: { kind: "1:m", entity: "Album", mappedBy: "artist" },
    },
  });
  const Album = new EntitySchema({ name: "Album", properties: { id, artist: { kind: "m:1", entity: "Artist" } } });
  const orm = await MikroORM.init({ dbName: ":memory:", entities: [Artist, Album] });
  onTestFinished(() => orm.close());

  const artist = orm.em.fork().create(Artist, { id: 1, password: "secret", albums: [{ id: 2 }] });
  expect(sent({ ...artist }).password).toBe("secret");
  artist.plays = 3n;
  expect(sent(artist)).toMatchObject({ id: 1, plays: "3", albums: [2] });
  expect(sent(artist)).not.toHaveProperty("password");
  expect(() => JSON.stringify({ ...artist })).toThrow(/BigInt/);
});

describe("Sequelize", () => {
  const { DataTypes, Model, Sequelize } = require("sequelize");
  const sequelize = new Sequelize({ dialect: "postgres", define: { timestamps: false } });
  class Captain extends Model {
    toJSON() {
      return { id: this.id };
    }
  }
  const defaultScope = { attributes: { exclude: ["code"] } };
  const Ship = sequelize.define("ship", { code: DataTypes.TEXT }, { defaultScope });
  Ship.belongsTo(Captain.init({ password: DataTypes.TEXT }, { sequelize, modelName: "captain" }));
  const ship = Ship.build({ code: "hidden", captain: { id: 1, password: "secret" } }, { include: [Captain] });

  test("a model sends what its scope hides, and what a nested toJSON hides", () => {
    expect(sent(ship.captain)).toEqual({ id: 1 });
    expect(sent(ship)).toMatchObject({ code: "hidden", captain: { password: "secret" } });
  });

  test("a spread sends the internals, and loops after an include", () => {
    expect(Object.keys(sent({ ...Ship.build() }))).toEqual(
      expect.arrayContaining(["dataValues", "_previousDataValues", "_options"]),
    );
    expect(() => JSON.stringify({ ...ship })).toThrow(CIRCULAR);
  });
});

describe("Mongoose", () => {
  const mongoose = new (require("mongoose").Mongoose)();
  const ref = (name) => ({ type: mongoose.Schema.Types.ObjectId, ref: name });
  const Blog = mongoose.model(
    "Blog",
    new mongoose.Schema({ key: { type: String, select: false }, posts: [ref("Post")] }),
  );
  const Post = mongoose.model("Post", new mongoose.Schema({ blog: ref("Blog") }));

  test("a document sends its hidden paths, and throws on a two-way graph", () => {
    const blog = new Blog({ key: "secret" });
    expect(sent(blog).key).toBe("secret");
    blog.posts = [new Post({ blog })];
    expect(() => JSON.stringify(blog)).toThrow(/circular structure|call stack/);
  });

  test("a spread sends the internals, and a query loops", () => {
    expect(Object.keys(sent({ ...new Blog() }))).toEqual(expect.arrayContaining(["$__", "_doc"]));
    expect(() => JSON.stringify(Blog.find())).toThrow(CIRCULAR);
  });
});

test("Drizzle: a whole row has every column, its bigint throws, and a query loops", async () => {
  const { bigint, pgTable, text } = require("drizzle-orm/pg-core");
  const db = require("drizzle-orm/pg-proxy").drizzle(async () => ({ rows: [["secret", "3"]] }));
  const users = pgTable("users", { password: text(), visits: bigint({ mode: "bigint" }) });
  const [row] = await db.select().from(users);
  expect(row).toEqual({ password: "secret", visits: 3n });
  expect(() => JSON.stringify(row)).toThrow(/BigInt/);
  expect(() => JSON.stringify(db.select().from(users))).toThrow(CIRCULAR);
});
