import { MikroORM } from "@mikro-orm/libsql";
import { Author } from "./author.entity";
import { Book } from "./book.entity";

/** A database in memory, with one author and two books. */
export async function openDatabase(): Promise<MikroORM> {
  const orm = await MikroORM.init({ dbName: ":memory:", entities: [Author, Book] });
  await orm.schema.createSchema();

  const em = orm.em.fork();
  const author = em.create(Author, { name: "Mary Shelley", passwordHash: "secret" });
  em.create(Book, { title: "Frankenstein", copiesSold: 250_000n, royaltyPercent: 12, author });
  em.create(Book, { title: "Mathilda", copiesSold: 900n, royaltyPercent: 8, author });
  await em.flush();
  return orm;
}
