import { randomBytes, scryptSync } from "node:crypto";
import type { EntityManager } from "typeorm";
import { Author } from "./author.js";
import { Book } from "./book.js";
import { Tag } from "./tag.js";

export interface NewAuthor {
  name: string;
  password: string;
  books?: { title: string; tags: string[] }[];
}

function hash(password: string): string {
  const salt = randomBytes(8).toString("hex");
  return `${salt}:${scryptSync(password, salt, 16).toString("hex")}`;
}

export async function saveAuthor(manager: EntityManager, { name, password, books = [] }: NewAuthor): Promise<Author> {
  const author = manager.create(Author, { name, passwordHash: hash(password), books: [] });
  for (const { title, tags } of books) {
    const book = manager.create(Book, { title });
    book.tags = await manager.save(tags.map((tag) => manager.create(Tag, { name: tag })));
    book.author = author;
    author.books.push(book);
  }
  return manager.save(author);
}
