import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { afterAll, beforeAll, expect, it } from "vitest";
import { PLUGIN, writeFiles } from "../support/project.js";
import { sh } from "./support/commands.js";
import { emptyDirectory, workspace } from "./support/install.js";
import { OFFLINE, PRISMA, schemaOf } from "./support/prisma.js";

const PACKAGES = [...PRISMA, "@prisma/adapter-pg@7", "typescript@6.0", "ts-patch@3", "@types/node@20"];

const SCHEMA = schemaOf(`
model Author {
  id       Int    @id
  name     String
  password String
  /// @serialize ignore
  token    String
  books    Book[]
}
model Book {
  id       Int      @id
  sales    BigInt
  price    Decimal
  cover    Bytes?
  added    DateTime
  details  Json
  authorId Int
  author   Author   @relation(fields: [authorId], references: [id])
}
`);

const TABLES = `
  create table "Author" (id int primary key, name text, password text, token text);
  create table "Book" (id int primary key, sales bigint, price decimal, cover bytea, added timestamp, details jsonb, "authorId" int);
  insert into "Author" values (1, 'Ann', 'secret', 'secret');
  insert into "Book" values (1, 9007199254740993, 1.5, 'hi', '2020-02-03', '{"pages":[1,{"a":null}]}', 1);
`;

const MAIN = `
import { PrismaPg } from "@prisma/adapter-pg";
import { stringify, toPlain } from "cyclesafe";
import { type Author, PrismaClient } from "./generated/client.js";

const prisma = new PrismaClient({
  adapter: new PrismaPg({ connectionString: process.env.DATABASE_URL, max: 1 }),
  omit: { author: { password: true } },
  log: [{ level: "query", emit: "event" }],
});
let queries = 0;
prisma.$on("query", () => queries++);

const book = await prisma.book.findFirstOrThrow();
const nested = await prisma.author.findFirstOrThrow({ include: { books: { include: { author: true } }, _count: true } });
const selected = await prisma.book.findFirstOrThrow({ select: { price: true, author: { select: { name: true } } } });
const whole = await prisma.author.findFirstOrThrow({ omit: { password: false } });
const extended = await prisma
  .$extends({ result: { author: { shout: { needs: { name: true }, compute: ({ name }) => name + "!" } } } })
  .author.findFirstOrThrow();

const write = () => ({
  book: JSON.parse(stringify(book)),
  untyped: JSON.parse(stringify<unknown>(book)),
  plain: toPlain(book),
  nested: toPlain(nested),
  none: toPlain(nested, { relations: "none" }),
  keys: toPlain(nested, { relations: "keys" }),
  selected: toPlain(selected),
  view: toPlain<Pick<Author, "name">>(whole),
  whole: toPlain(whole),
  extended: toPlain(extended),
});
const loading = queries;
const open = write();
await prisma.$disconnect();
console.log(JSON.stringify({ open, closed: write(), loading, writing: queries - loading }));
`;

let database, server, result;

beforeAll(async () => {
  const directory = emptyDirectory("app", await workspace("prisma", PACKAGES));
  const compilerOptions = { target: "es2022", module: "nodenext", types: ["node"], strict: true, skipLibCheck: true };
  writeFiles(directory, {
    "package.json": { name: "app", private: true, type: "module" },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, rootDir: "src", outDir: "dist", plugins: [PLUGIN] } },
    "prisma/schema.prisma": SCHEMA,
    "src/main.ts": MAIN,
  });
  await sh(directory, "prisma generate && tspc", OFFLINE);

  database = await PGlite.create();
  await database.exec(TABLES);
  server = new PGLiteSocketServer({ db: database, host: "127.0.0.1", port: 0 });
  await server.start();
  const DATABASE_URL = `postgres://postgres@${server.getServerConn()}/postgres`;
  result = JSON.parse(await sh(directory, "node dist/main.js", { DATABASE_URL }));
});

afterAll(async () => {
  await server?.stop();
  await database?.close();
});

const ann = { id: 1, name: "Ann" };
const book = {
  id: 1,
  sales: "9007199254740993",
  price: "1.5",
  cover: "aGk=",
  added: "2020-02-03T00:00:00.000Z",
  details: { pages: [1, { a: null }] },
  authorId: 1,
};

it("writes BigInt, Decimal, Bytes, DateTime and Json", () => {
  expect([result.open.book, result.open.untyped, result.open.plain]).toEqual([book, book, book]);
});

it("follows include, select, omit, views and computed fields", () => {
  const { nested, selected, view, extended } = result.open;
  expect(nested).toEqual({ ...ann, books: [{ ...book, author: ann }], _count: { books: 1 } });
  expect(selected).toEqual({ price: "1.5", author: { name: "Ann" } });
  expect(view).toEqual({ name: "Ann" });
  expect(extended).toEqual({ ...ann, shout: "Ann!" });
});

it("obeys a tag in the schema's documentation comment", () => {
  expect(result.open.whole).toEqual({ ...ann, password: "secret" });
});

it("obeys relations", () => {
  expect(result.open.none).toEqual({ ...ann, _count: { books: 1 } });
  expect(result.open.keys).toEqual({ ...ann, books: [{ id: 1 }], _count: { books: 1 } });
});

it("makes no query, and writes the same once the client has disconnected", () => {
  expect(result.loading).toBeGreaterThan(0);
  expect(result.writing).toBe(0);
  expect(result.closed).toEqual(result.open);
});
