import { beforeAll, expect, it } from "vitest";
import { thrownBy } from "../support/graphs.js";
import { describeWithoutQueries, itCutsTheLoop, runFixture, written } from "./support.js";

const app = runFixture("typeorm", {
  author: "Author",
  book: "Book",
  books: "Book[]",
  tag: "Tag",
  team: "Team",
  player: "Player",
  contents: "Content[]",
  shop: "Shop",
  login: "Login",
  authorView: "AuthorView",
  authorRow: "AuthorRow",
  teamView: `Pick<Team, "players">`,
  teamRow: "TeamRow",
  teamOrClub: "Club | Team",
  deleteResult: `import("typeorm").DeleteResult`,
  record: "Record<string, unknown>",
});
const { as, Author, Book, Tag, Team, Player, Content, Photo, Draft, ShopSchema, Till } = app;

const ann = { id: 1, name: "Ann", address: { city: "Oslo" } };
const dune = { id: 1, title: "Dune", authorId: 1 };
const queries = [];
const loaded = {};
let source;
const close = () => source.destroy();

beforeAll(async () => {
  source = await app.connect(queries);
  const { manager } = source;
  const make = (Class, values) => Object.assign(new Class(), values);
  const find = (entity, where, options) => manager.findOneOrFail(entity, { where, ...options });

  const saved = make(Author, { name: "Ann", password: "secret", address: { city: "Oslo", doorCode: "secret" } });
  const tag = make(Tag, { slug: "old", uses: 7 });
  saved.books = [make(Book, { title: "Dune", author: saved, tags: [tag] })];
  await manager.save(saved);
  const savedTeam = await manager.save(make(Team, { pin: "secret" }));
  await manager.save([make(Player, { team: savedTeam }), make(Player)]);
  const photo = await manager.save(make(Photo, { owner: saved, tags: [tag], size: 3, location: "secret" }));
  const draft = await manager.save(make(Draft, { owner: saved, text: "Hm" }));
  const savedShop = { code: "s1", pin: "secret" };
  savedShop.tills = [make(Till, { id: 1, pin: "secret", shop: savedShop })];
  await manager.save(ShopSchema, savedShop);

  Object.assign(loaded, {
    saved,
    savedTeam,
    savedShop,
    tag,
    contents: [photo, draft],
    writeLiteral: await app.saveLiteral(source),
    author: await find(Author, { id: 1 }),
    authorWithBooks: await find(Author, { id: 1 }, { relations: { books: { author: true } } }),
    authorWithNoBooks: await find(Author, { id: 2 }, { relations: { books: true } }),
    bookWithIds: await find(Book, { id: 1 }, { loadRelationIds: true }),
    contentsWithIds: await manager.find(Content, { loadRelationIds: true }),
    names: await manager.find(Author, { select: { name: true } }),
    team: await find(Team, { id: 1 }),
    joinedTeam: await find(Team, { id: 1 }, { relations: { players: true } }),
    awaitedTeam: await find(Team, { id: 1 }),
    pendingTeam: make(Team, { id: 9, players: new Promise(() => {}) }),
    loneWolf: await find(Player, { id: 2 }),
    deleteResult: await manager.delete(Tag, "none"),
    shop: await find(ShopSchema, { code: "s1" }),
    awaitedShop: await find(ShopSchema, { code: "s1" }),
  });
  const [player] = await loaded.awaitedTeam.players;
  player.team = loaded.awaitedTeam;
  await loaded.loneWolf.team;
  await loaded.awaitedShop.spares;
});

describeWithoutQueries("TypeORM", queries, close, () => {
  it("leaves out a relation that is not loaded, and keeps an empty one", async () => {
    expect(await written(as.author, loaded.author)).toEqual(ann);
    expect((await written(as.author, loaded.authorWithNoBooks)).books).toEqual([]);
  });

  it("writes a loaded back-reference in full, since it is a copy", async () => {
    expect(await written(as.author, loaded.authorWithBooks)).toEqual({ ...ann, books: [{ ...dune, author: ann }] });
  });

  it("hides select: false after save, also in an embedded object, unless it is included", async () => {
    expect(loaded.saved.password).toBe("secret");
    expect(await written(as.author, loaded.saved, { relations: "none" })).toEqual(ann);
    expect(await written(as.tag, loaded.tag)).toEqual({ slug: "old", uses: 7 });
    expect(JSON.parse(loaded.writeLiteral())).toEqual({ id: 2, name: "Bob", address: { city: "Rome" } });
  });

  itCutsTheLoop([as.author, as.unknown], () => loaded.saved, ["books", 0, "author"], { id: 1 });
  itCutsTheLoop([as.team, as.unknown], () => loaded.awaitedTeam, ["players", 0, "team"], { id: 1 });
  itCutsTheLoop([as.shop], () => loaded.savedShop, ["tills", 0, "shop"], { code: "s1" });

  it("writes a lazy relation only once it is loaded", async () => {
    expect(await written(as.team, loaded.team)).toEqual({ id: 1 });
    expect(await written(as.team, loaded.pendingTeam)).toEqual({ id: 9 });
    expect(await written(as.team, loaded.joinedTeam)).toEqual({ id: 1, players: [{ id: 1 }] });
    expect(await written(as.player, loaded.loneWolf)).toEqual({ id: 2, team: null });
    expect(Object.keys(loaded.team)).toEqual(["id"]);
  });

  it.each(["teamRow", "teamOrClub", "record", "unknown"])("loads no lazy relation as %s", async (type) => {
    expect(await written(as[type], loaded.team)).toEqual({ id: 1 });
    expect(await written(as[type], loaded.savedTeam)).toEqual({ id: 1 });
    expect(await written(as[type], loaded.joinedTeam)).toEqual({ id: 1, players: [{ id: 1 }] });
  });

  it("writes relation ids as they are, and as keys where keys are asked for", async () => {
    expect(await written(as.book, loaded.bookWithIds)).toEqual({ ...dune, author: 1, tags: ["old"] });
    const asKeys = { ...dune, author: { id: 1 }, tags: [{ slug: "old" }] };
    expect(await written(as.book, loaded.bookWithIds, { relations: "keys" })).toEqual(asKeys);
    expect(await written(as.book, loaded.saved.books[0], { relations: "keys" })).toEqual(asKeys);
  });

  it("writes ref fields, and a child entity as itself only if it is annotated", async () => {
    const photo = { id: 1, owner: 1, tags: [{ slug: "old" }], size: 3 };
    expect(await written(as.contents, loaded.contents)).toEqual([photo, { id: 2, owner: 1 }]);
    expect(await written(as.contents, loaded.contentsWithIds)).toEqual([photo, { id: 2, owner: 1, tags: [] }]);
  });

  it("writes a partial select, and names a key that it lacks", async () => {
    const [partial] = loaded.names;
    expect(await written(as.author, partial)).toEqual({ name: "Ann" });
    expect(thrownBy(() => as.contents[0]([{ id: 1, owner: partial }]))).toMatchObject({
      code: "invalid",
      path: "$[0].owner",
    });
  });

  it("writes views and DTOs", async () => {
    expect(await written(as.authorView, loaded.saved)).toEqual({ id: 1, name: "Ann", books: [{ title: "Dune" }] });
    expect(await written(as.authorRow, loaded.saved)).toEqual({ name: "Ann" });
    expect(await written(as.teamView, loaded.team)).toEqual({});
    expect(await written(as.teamView, loaded.joinedTeam)).toEqual({ players: [{ id: 1 }] });
  });

  it("follows relations so many deep", async () => {
    expect(await written(as.author, loaded.saved, { relations: 1 })).toEqual({ ...ann, books: [dune] });
    expect(await written(as.team, loaded.awaitedTeam, { relations: "keys" })).toEqual({ id: 1, players: [{ id: 1 }] });
  });

  it("serves toJSON and the replaced JSON.stringify", () => {
    const author = { ...ann, books: [{ ...dune, author: { id: 1 }, tags: [{ slug: "old", uses: 7 }] }] };
    const expected = { authors: [author], team: { id: 1 } };
    expect(JSON.parse(app.nativeJson({ authors: [loaded.saved], team: loaded.savedTeam }))).toEqual(expected);
    expect(JSON.parse(app.replacedJson([loaded.saved], loaded.savedTeam))).toEqual(expected);
  });

  it("keeps secrets and bookkeeping out of a spread", () => {
    const json = app.spreadJson(loaded.saved, loaded.awaitedTeam, loaded.savedShop);
    expect(json).not.toMatch(/secret|__/);
    expect(JSON.parse(json)).toMatchObject([{ ...ann, fresh: true }, { players: [{ id: 1 }] }, { code: "s1" }]);
  });

  it("knows the rows of an EntitySchema", async () => {
    expect(await written(as.shop, loaded.shop)).toEqual({ code: "s1" });
    expect(await written(as.shop, loaded.awaitedShop)).toEqual({ code: "s1", spares: [] });
    expect(await written(as.unknown, loaded.savedShop.tills[0], { relations: "keys" })).toEqual({
      id: 1,
      shop: { code: "s1" },
    });
  });

  it("writes the result of a statement", async () => {
    expect(await written(as.deleteResult, loaded.deleteResult)).toEqual({ raw: [], affected: 0 });
  });

  it("reads entities whose lazy relations are loaded, and a hidden column only if it is input-only", async () => {
    const team = app.parseTeam('{"id":1,"pin":"1234","players":[{"id":1,"team":{"id":1}}]}');
    const [player] = await team.players;
    expect(player).toBeInstanceOf(Player);
    expect(await player.team).toBe(team);
    expect(team.pin).toBe("1234");
    expect(app.parseAuthor('{"name":"Ann","password":"x"}')).toEqual({ name: "Ann" });
  });

  it("hides nothing in a base type that a schema's type extends", async () => {
    expect(await written(as.login, { pin: "1234" })).toEqual({ pin: "1234" });
  });

  it("writes 500 books that share 100 tags in under 2 MB", () => {
    const tags = Array.from({ length: 100 }, (_, id) => Object.assign(new Tag(), { slug: `tag ${id}`, books: [] }));
    const books = Array.from({ length: 500 }, (_, id) => {
      const book = Object.assign(new Book(), { id, title: `Book ${id}` });
      book.tags = [1, 7, 31].map((step) => tags[(id * step + step + Math.floor(id / 100)) % 100]);
      for (const tag of book.tags) tag.books.push(book);
      return book;
    });
    const json = as.books[0](books);
    expect(JSON.parse(json).map(({ title }) => title)).toEqual(books.map(({ title }) => title));
    expect(json.length).toBeLessThan(2e6);
  });
});
