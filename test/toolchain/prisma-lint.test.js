// A generated Prisma client, linted from the packed package by the oldest ESLint and TypeScript that it supports.
import { beforeAll, expect, test } from "vitest";
import { compareWithMarks } from "../lint/support.js";
import { writeFiles } from "../support/project.js";
import { attempt, sh } from "./support/commands.js";
import { emptyDirectory, workspace } from "./support/install.js";
import { OFFLINE, PRISMA, schemaOf } from "./support/prisma.js";

const PACKAGES = [...PRISMA, "typescript@5.4", "eslint@9.0.0", "@typescript-eslint/parser@8", "@types/node@20"];

const SCHEMA = schemaOf(`
model Author {
  id       Int    @id
  name     String
  password String
  books    Book[]
}
model Shelf {
  id    Int    @id
  label String
}
model Book {
  id       Int     @id
  sales    BigInt
  price    Decimal
  authorId Int
  author   Author  @relation(fields: [authorId], references: [id])
}
`);

const MAIN = `import type { Author, PrismaClient, Shelf } from "./generated/client";

export async function send(prisma: PrismaClient, author: Author, shelf: Shelf) {
  JSON.stringify(author); // secret:credential
  JSON.stringify({ ...author, fresh: true }); // secret:credential
  JSON.stringify(await prisma.author.findMany()); // secret:credential
  JSON.stringify(await prisma.author.findMany({ include: { _count: true } })); // secret:credential
  JSON.stringify(await prisma.book.findFirst({ select: { author: true } })); // secret:credential
  JSON.stringify(shelf); // strict entity:wholeRow
  JSON.stringify({ ...shelf, fresh: true }); // strict entity:wholeRow
  JSON.stringify(await prisma.shelf.findMany()); // strict entity:wholeRow
  JSON.stringify({ ...author, password: undefined });
  JSON.stringify(await prisma.author.findMany({ omit: { password: true } }));
  JSON.stringify(await prisma.book.findMany({ select: { price: true, author: { select: { name: true } } } }));
  JSON.stringify(await prisma.book.findMany({ select: { sales: true } })); // lossy:bigint
  JSON.stringify(prisma.author.count()); // lossy:query
}
`;
const FILTERS = `import type { Prisma } from "./generated/client";

export const keyOf = (query: Prisma.AuthorFindManyArgs, draft: Prisma.AuthorCreateInput) => JSON.stringify([query, draft]);
`;

const config = (name) => `const parserOptions = { projectService: true };
module.exports = [
  { files: ["**/*.ts"], languageOptions: { parser: require("@typescript-eslint/parser"), parserOptions } },
  require("cyclesafe/eslint").configs.${name},
];`;

let directory;

async function lint(name, file) {
  const { output } = await attempt(directory, `eslint --config ${name}.config.cjs --format json ${file}`);
  expect(output).toMatch(/^\[/);
  return JSON.parse(output)[0].messages;
}

beforeAll(async () => {
  directory = emptyDirectory("app", await workspace("lint-prisma", PACKAGES));
  writeFiles(directory, {
    "package.json": { name: "app", private: true },
    "tsconfig.json": { compilerOptions: { target: "es2022", module: "preserve", strict: true, skipLibCheck: true } },
    "recommended.config.cjs": config("recommended"),
    "strict.config.cjs": config("strict"),
    "prisma/schema.prisma": SCHEMA,
    "src/main.ts": MAIN,
    "src/filters.ts": FILTERS,
  });
  await sh(directory, "prisma generate", OFFLINE);
});

test.each(["recommended", "strict"])("rows give their marked reports under %s", async (name) => {
  const { actual, expected } = compareWithMarks(MAIN, await lint(name, "src/main.ts"), { strict: name === "strict" });
  expect(actual).toEqual(expected);
});

test("filters and inputs, which mirror the relations, are no loops", async () => {
  expect(await lint("recommended", "src/filters.ts")).toEqual([]);
});
