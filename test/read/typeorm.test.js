import { expect, it } from "vitest";
import { run } from "../support/compile.js";

const decorators = { experimentalDecorators: true, useDefineForClassFields: false };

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
