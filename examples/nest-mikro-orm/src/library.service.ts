import { MikroORM } from "@mikro-orm/libsql";
import { Injectable, NotFoundException } from "@nestjs/common";
import { Author } from "./author.entity";
import { Book } from "./book.entity";

const failHandler = (name: string): Error => new NotFoundException(`No such ${name}`);

@Injectable()
export class LibraryService {
  constructor(private readonly orm: MikroORM) {}

  author(id: number): Promise<Author> {
    return this.orm.em.fork().findOneOrFail(Author, id, { populate: ["books"], failHandler });
  }

  book(id: number): Promise<Book> {
    return this.orm.em.fork().findOneOrFail(Book, id, { failHandler });
  }
}
