import { createContext, runInContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { parse } from "../../dist/index.mjs";
import { bundle } from "../support/bundle.js";
import { diagnose, run } from "../support/compile.js";
import { thrownBy } from "../support/graphs.js";
import { compileTypes, expectRefusal, read } from "./support.js";

const decorators = { experimentalDecorators: true, useDefineForClassFields: false };

describe("a type that could only be read wrongly", () => {
  const errors = diagnose(
    `import { parse, stringify } from "cyclesafe";
    import { Collection, Entity, ManyToOne, OneToMany, PrimaryKey, Property, type Ref } from "@mikro-orm/core";
    import type { ObjectId } from "bson";
    class Price { cents = 0; toJSON() { return this.cents / 100; } }
    class Itself { id = 0; toJSON() { return this; } }
    class Registry extends Map<string, number> {}
    interface Values extends Array<number> {}
    @Entity() class Author { @PrimaryKey() id!: number; @OneToMany(() => Book, "author") books = new Collection<Book>(this); }
    @Entity() class Book { @PrimaryKey() id!: number; @ManyToOne(() => Shelf) author!: Ref<Shelf>; }
    @Entity() class Shelf { @PrimaryKey() id!: number; @Property({ hidden: true }) code!: string; }
    interface Loan { /** @serialize ref */ shelf: Shelf }
    interface Shown { /** @serialize output-only */ price: Price }
    parse<{ lines: { price: Price }[] }>("");
    parse<{ _id: ObjectId }>("");
    parse<Registry>("");
    parse<Author>("");
    parse<Book>("");
    parse<Loan>("");
    parse<Pick<Shelf, "id" | "code">>("");
    parse<[Itself, Values, Shelf, Shown, URL, Buffer]>("");
    stringify(new Price());`,
    { compilerOptions: decorators },
  );

  it("is a compile error at the call, which names the way to it", () => {
    expect(errors.map(({ code, at, message }) => [code, at, message.split(":")[0].replace(/^\{.*\}/, "T")])).toEqual([
      [95125, "{ lines: { price: Price }[] }", expect.stringMatching(/lines\[\].*price cannot be read/)],
      [95125, "{ _id: ObjectId }", expect.stringMatching(/_id cannot be read/)],
      [95127, "Registry", "Registry cannot be read"],
      [95126, "Author", "Author cannot be read"],
      [95126, "Book", "Book cannot be read"],
      [95126, "Loan", "Loan.shelf cannot be read"],
      [95129, 'Pick<Shelf, "id" | "code">', expect.stringMatching(/code is picked, but its ORM hides it/)],
    ]);
  });
});

it("a project without strictNullChecks takes null anywhere, and one that omits nulls restores them", () => {
  const declaration = "interface Row { name: string; tags: string[]; born: Date | null }";
  const loose = compileTypes(declaration, { Row: "Row" }, { compilerOptions: { strict: false } }).as.Row;
  expect(read(loose, { name: null, tags: [null], born: null })).toEqual({ name: null, tags: [null], born: null });
  expectRefusal(loose, { name: 1, tags: [], born: null }, "$.name", /Expected a string/);
  expect(loose.schema().properties.name).toEqual({ anyOf: [{ type: "string" }, { type: "null" }] });

  const config = { nulls: "omit", unknownKeys: "error" };
  const terse = compileTypes(declaration, { Row: "Row" }, { config }).as.Row;
  const row = { name: "a", tags: [], born: null };
  expect(terse.parse(terse.write(row))).toEqual(row);
  expectRefusal(terse, { ...row, extra: 1 }, "$.extra", /does not read/);
});

it("TypeORM saves what was read, and a lazy relation answers without a query", async () => {
  const { main } = run(
    {
      "src/entities.ts": `import { Column, Entity, ManyToOne, OneToMany, PrimaryColumn } from "typeorm";
        @Entity() export class Author {
          @PrimaryColumn("int") id!: number;
          @Column("text") name!: string;
          @Column("text", { select: false, default: "" }) password!: string;
          @OneToMany(() => Book, (book) => book.author) books!: Promise<Book[]>;
        }
        @Entity() export class Book {
          @PrimaryColumn("int") id!: number;
          @ManyToOne(() => Author, (author) => author.books) author!: Author;
        }`,
      "src/index.ts": `import { parse, stringify } from "cyclesafe";
        import { DataSource } from "typeorm";
        import { Author, Book } from "./entities.js";
        export async function main(text: string) {
          const early = await parse<Author>(text).books;
          const source = await new DataSource({ type: "sqljs", entities: [Author, Book], synchronize: true }).initialize();
          const author = parse<Author>(text);
          const books = await author.books;
          const written = stringify(author);
          await source.manager.save(parse<Author>(text.replace(/,"books.*/, "}")));
          await source.manager.save(books);
          const rows = await source.query("select * from book");
          await source.destroy();
          return { early, author, books, written, rows };
        }`,
    },
    { compilerOptions: decorators },
  );
  const books = '"books":[{"id":2,"author":{"id":1}}]}';
  const result = await main(`{"id":1,"name":"Ann","password":"x",${books}`);
  expect(result.early[0].id).toBe(2);
  expect(result.books[0].author).toBe(result.author);
  expect(result.author.password).not.toBe("x");
  expect(result.written).toBe(`{"id":1,"name":"Ann",${books}`);
  expect(result.rows).toEqual([{ id: 2, authorId: 1 }]);
});

it("a call that was not compiled says so", () => {
  expect(thrownBy(() => parse("1"))).toMatchObject({ code: "setup", message: expect.stringMatching(/not compiled/) });
});

it("a bundle that only writes has no reader, and one that reads needs nothing of Node", async () => {
  const app = (body) => `import { jsonSchema, parse, stringify } from "cyclesafe";
    interface Row { name: string; data: Uint8Array } ${body}`;
  const writer = await bundle(app("export const write = (row: Row) => stringify(row);"));
  for (const words of ["Invalid JSON", "but found", "json-schema.org", "WeakRef"])
    expect(writer.text).not.toContain(words);

  const source = app("export const read = (input: string) => parse<Row>(input);");
  const reader = await bundle(source, { format: "iife", globalName: "app" });
  expect(reader.text).not.toContain("json-schema.org");
  const context = createContext({ atob, TextDecoder, TextEncoder }, { codeGeneration: { strings: false } });
  runInContext(reader.text, context);
  const row = context.app.read('{"name":"a name that is long","data":"AQI="}');
  expect([row.name, ...row.data]).toEqual(["a name that is long", 1, 2]);
});
