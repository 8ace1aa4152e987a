import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { afterAll, beforeAll, expect, it } from "vitest";
import { describeWithoutQueries, itCutsTheLoop, runFixture, written } from "../support.js";

const app = runFixture("sequelize", {
  user: "User",
  post: "Post",
  device: "Device",
  team: "Team",
  player: "Player",
  model: "Model",
  userRow: "UserRow",
  userView: `Pick<User, "name" | "password"> & { posts: Pick<Post, "id">[] }`,
});
const { as, User, Post, Card, Device, Team, Player } = app;

const ann = { id: 1, name: "Ann", initial: "A" };
const post = { id: 1, views: "9007199254740993", price: "1.50", day: "2020-02-03", userId: 1 };
const createdAt = "2020-01-01T00:00:00.000Z";
const queries = [];
const loaded = {};
let database, server, sequelize;
const close = () => sequelize.close();

beforeAll(async () => {
  database = await PGlite.create();
  server = new PGLiteSocketServer({ db: database, host: "127.0.0.1", port: 0 });
  await server.start();
  sequelize = await app.connect(server.getServerConn(), queries);

  const saved = await User.create({ name: "Ann", password: "secret", email: "ann@example.com" });
  await User.create({ name: "Bob" });
  saved.posts = [Object.assign(await Post.create({ ...post, id: undefined }), { user: saved })];
  await Card.create({ number: "secret4242", postId: 1 });
  const team = { name: "Reds", pin: "secret", createdAt, players: [{ nick: "ace" }] };
  const count = [sequelize.literal('(SELECT count(*)::int FROM "Posts")'), "postCount"];

  Object.assign(loaded, {
    saved,
    user: await User.findByPk(1),
    unscoped: await User.unscoped().findByPk(1),
    partial: await User.findByPk(1, { attributes: ["id"] }),
    counted: await User.unscoped().findByPk(1, { attributes: ["name", "password", count] }),
    raw: await User.findByPk(1, { raw: true }),
    userWithNoPosts: await User.findByPk(2, { include: "posts" }),
    nested: await User.findByPk(1, {
      include: { association: "posts", include: ["cards", { model: User.unscoped(), as: "user" }] },
    }),
    device: await Device.create({ serial: "x1", label: "Phone", token: "secret" }),
    team: await Team.create(team, { include: [Player] }),
    teamId: await Team.findByPk(1, { attributes: ["id"] }),
    player: await Player.findByPk("ace", { include: [Team] }),
    note: await sequelize.models.Note.create({ text: "Hi", code: "secret" }),
    badge: await sequelize.models.Badge.create({ code: "secret" }),
  });
});

afterAll(async () => {
  await server.stop();
  await database.close();
});

describeWithoutQueries("Sequelize", queries, close, () => {
  it("leaves out an association that is not loaded, and keeps an empty one", async () => {
    expect(await written(as.user, loaded.user)).toEqual(ann);
    expect((await written(as.user, loaded.userWithNoPosts)).posts).toEqual([]);
  });

  it("hides what the default scope leaves out, unless it is included", async () => {
    expect(loaded.unscoped.password).toBe("secret");
    expect(await written(as.user, loaded.unscoped)).toEqual({ ...ann, email: "ann@example.com" });
    expect(await written(as.device, loaded.device)).toEqual({ serial: "x1", label: "Phone" });
  });

  it("writes nested includes, each by its own rules, and text as text", async () => {
    expect(await written(as.user, loaded.nested)).toEqual({
      ...ann,
      posts: [{ ...post, user: { ...ann, email: "ann@example.com" }, cards: [{ last: "4242" }] }],
    });
  });

  it("runs no getter of an attribute that was not selected", async () => {
    expect(await written(as.user, loaded.partial)).toEqual({ id: 1 });
    expect(await written(as.team, loaded.teamId)).toEqual({ id: 1 });
  });

  itCutsTheLoop([as.user, as.unknown], () => loaded.saved, ["posts", 0, "user"], { id: 1 });

  it("writes models of sequelize-typescript", async () => {
    const player = { nick: "ace", teamId: 1 };
    expect(await written(as.team, loaded.team)).toEqual({ id: 1, createdAt, name: "REDS", players: [player] });
    expect(await written(as.player, loaded.player)).toEqual({ ...player, team: { id: 1 } });
    expect((await written(as.team, loaded.team, { relations: "keys" })).players).toEqual([{ nick: "ace" }]);
  });

  it("writes views, DTOs and raw rows", async () => {
    expect(await written(as.userView, loaded.saved)).toEqual({ name: "Ann", posts: [{ id: 1 }] });
    expect(await written(as.userRow, loaded.counted)).toEqual({ name: "Ann", postCount: 1 });
    expect(await written(as.user, loaded.raw)).toEqual({ id: 1, name: "Ann" });
  });

  it("obeys relations", async () => {
    expect(await written(as.user, loaded.nested, { relations: "none" })).toEqual(ann);
    expect(await written(as.user, loaded.nested, { relations: "keys" })).toEqual({ ...ann, posts: [{ id: 1 }] });
  });

  it("serves toJSON and the replaced JSON.stringify", () => {
    const user = { ...ann, email: "ann@example.com" };
    expect(JSON.parse(app.nativeJson(loaded.saved))).toEqual({ ...user, posts: [{ ...post, user: { id: 1 } }] });
    expect(JSON.parse(app.replacedJson([loaded.user], loaded.nested.posts[0]))).toEqual({
      users: [ann],
      post: { ...post, user, cards: [{ last: "4242" }] },
    });
  });

  it("writes none of the internals that a spread copies", () => {
    expect(JSON.parse(app.spreadJson(loaded.unscoped))).toEqual({ fresh: true });
  });

  it.each(["model", "unknown"])("writes a model that has no type as %s", async (type) => {
    expect(await written(as[type], loaded.note)).toEqual({ id: 1, text: "Hi" });
    expect(await written(as[type], loaded.badge)).toEqual({ badge: true });
  });
});
